package io.github.cdiasync.jms.internal.broker;

import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Keeps links between uses, where no server pools connections. */
final class IdleLinks {
  private static final int MOST = 32;

  private final BlockingDeque<Link> idle = new LinkedBlockingDeque<>(MOST);
  private final ThreadFactory threads;
  private volatile boolean closed;

  IdleLinks(ThreadFactory threads) {
    this.threads = threads;
  }

  /** The link that was used last, if there is one that is not known to be broken. */
  @Nullable Link take() {
    Link link = idle.pollFirst();
    while (link != null && link.isBroken()) {
      discard(link);
      link = idle.pollFirst();
    }
    return link;
  }

  void giveBack(Link link) {
    if (!idle.offerFirst(link)) {
      link.close();
    }
    if (closed) {
      clear();
    }
  }

  /** Closes the link on another thread: with a frozen broker, that lasts until a time-out. */
  void discard(Link link) {
    threads.newThread(link::close).start();
  }

  void clear() {
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      discard(link);
    }
  }

  void close() {
    closed = true;
    clear();
  }
}
