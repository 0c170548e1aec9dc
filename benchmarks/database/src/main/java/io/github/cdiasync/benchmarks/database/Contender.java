package io.github.cdiasync.benchmarks.database;

/**
 * One library, set up on a new database. Its calls carry a number, and its bodies only report it.
 */
interface Contender extends AutoCloseable {
  /** How many calls each library may run at once. */
  int THREADS = 16;

  /** Returns when the database has the call. */
  void call(int number);

  /** Until now, calls were only stored. */
  void startWorkers();

  @Override
  void close();
}
