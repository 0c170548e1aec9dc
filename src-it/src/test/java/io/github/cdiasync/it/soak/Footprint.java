package io.github.cdiasync.it.soak;

import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * What a server's JVM holds after a full collection.
 *
 * @param calls live instances of the engine's call, and of the soak's ticket
 * @param loaders the deployments whose classes are still in memory
 * @param ownThreads threads that the library started
 */
record Footprint(long bytes, long calls, long loaders, long threads, long ownThreads) {
  private static final String CALL = "io.github.cdiasync.internal.call.Call";

  static Footprint of(Server server, String name) throws Exception {
    String histogram = server.jcmd("GC.class_histogram");
    String dump = server.jcmd("Thread.print");
    Path folder = Path.of(System.getProperty("server.work"), Platform.current().id());
    Files.writeString(folder.resolve("soak-" + name + ".txt"), histogram + dump);

    List<String[]> rows = histogram.lines().map(row -> row.strip().split(" +")).toList();
    // The JVM's own threads have no number, apart from the compiler's, which come and go.
    List<String> threads =
        dump.lines()
            .filter(line -> line.matches("\".*\" #\\d+ .*") && !line.contains("CompilerThread"))
            .toList();
    return new Footprint(
        Long.parseLong(rows.stream().filter(row -> row[0].equals("Total")).toList().get(0)[2]),
        instances(rows, CALL) + instances(rows, Ticket.class.getName()),
        rows.stream().filter(row -> isOf(row, Fate.class.getName())).count(),
        threads.size(),
        threads.stream().filter(line -> line.startsWith("\"cdi-async-")).count());
  }

  private static long instances(List<String[]> rows, String className) {
    return rows.stream()
        .filter(row -> isOf(row, className))
        .mapToLong(row -> Long.parseLong(row[1]))
        .sum();
  }

  private static boolean isOf(String[] row, String className) {
    return row.length > 3 && row[3].equals(className);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.2f MB, %d calls, %d class loader(s), %d threads of which %d are the library's",
        bytes / 1e6,
        calls,
        loaders,
        threads,
        ownThreads);
  }
}
