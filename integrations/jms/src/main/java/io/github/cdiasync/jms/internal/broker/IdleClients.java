package io.github.cdiasync.jms.internal.broker;

import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Keeps clients between uses, where no server pools connections. */
final class IdleClients {
  private static final int MOST = 32;

  private final BlockingDeque<BrokerClient> idle = new LinkedBlockingDeque<>(MOST);
  private final ThreadFactory threads;
  private volatile boolean closed;

  IdleClients(ThreadFactory threads) {
    this.threads = threads;
  }

  /** The client that was used last, if there is one that is not known to be broken. */
  @Nullable BrokerClient take() {
    BrokerClient client = idle.pollFirst();
    while (client != null && client.isBroken()) {
      discard(client);
      client = idle.pollFirst();
    }
    return client;
  }

  void giveBack(BrokerClient client) {
    if (!idle.offerFirst(client)) {
      client.close();
    }
    if (closed) {
      clear();
    }
  }

  /** Closes the client on another thread: with a frozen broker, that lasts until a time-out. */
  void discard(BrokerClient client) {
    threads.newThread(client::close).start();
  }

  void clear() {
    for (BrokerClient client = idle.poll(); client != null; client = idle.poll()) {
      discard(client);
    }
  }

  void close() {
    closed = true;
    clear();
  }
}
