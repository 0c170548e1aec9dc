package io.github.cdiasync.jms.internal.broker;

import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import org.jspecify.annotations.Nullable;

/** Keeps links between uses, where no server pools connections. */
final class IdleLinks {
  private static final int MOST = 32;

  private final BlockingDeque<Link> idle = new LinkedBlockingDeque<>(MOST);
  private volatile boolean closed;

  /** The link that was used last, if there is one that is not known to be broken. */
  @Nullable Link take() {
    Link link = idle.pollFirst();
    while (link != null && link.isBroken()) {
      link.close();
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

  void clear() {
    for (Link link = idle.poll(); link != null; link = idle.poll()) {
      link.close();
    }
  }

  void close() {
    closed = true;
    clear();
  }
}
