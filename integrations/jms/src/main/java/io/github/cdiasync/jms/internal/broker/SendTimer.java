package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.internal.text.Names;
import jakarta.jms.JMSException;
import jakarta.jms.ResourceAllocationException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Interrupts a send that takes too long. Artemis's client would wait for room for ever. */
final class SendTimer {
  private final ScheduledThreadPoolExecutor timer;

  SendTimer(ThreadFactory threads) {
    timer = new ScheduledThreadPoolExecutor(1, threads, new ThreadPoolExecutor.DiscardPolicy());
    timer.setRemoveOnCancelPolicy(true);
  }

  /**
   * Runs the send on this thread, and leaves no interrupt of its own behind.
   *
   * @throws ResourceAllocationException if the limit ended it
   */
  void run(Duration limit, Send send) throws JMSException {
    Alarm alarm = new Alarm();
    Future<?> set =
        timer.schedule(alarm::ring, TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
    try {
      send.run();
    } catch (JMSException | RuntimeException failure) {
      if (alarm.switchOff()) {
        throw new ResourceAllocationException(
            "Its queue was full, or it did not answer, for "
                + Names.duration(limit)
                + ". See cdi-async.jms.send-timeout");
      }
      throw failure;
    } finally {
      set.cancel(false);
      alarm.switchOff();
    }
  }

  void close() {
    timer.shutdownNow();
  }

  interface Send {
    void run() throws JMSException;
  }

  private static final class Alarm {
    private final Thread sender = Thread.currentThread();
    private boolean off;
    private boolean rang;

    synchronized void ring() {
      if (!off) {
        rang = true;
        sender.interrupt();
      }
    }

    /** Returns whether the sender was interrupted. */
    synchronized boolean switchOff() {
      if (rang && !off) {
        Thread.interrupted();
      }
      off = true;
      return rang;
    }
  }
}
