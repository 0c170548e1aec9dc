package io.github.cdiasync.jdbc;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The example in the manual. */
@ApplicationScoped
public class Invoices {
  final List<String> issued = new CopyOnWriteArrayList<>();

  @Inject CurrentCall call;

  @Async.Durable(name = "invoices.issue")
  @Transactional
  public void issue(@Async.Key long customerId, long orderId) throws IOException {
    write(customerId, orderId); // commits together with the call's completion
  }

  @Async.Durable
  @Async.Schedule(cron = "0 30 2 * * *", zone = "Europe/Berlin")
  public void closeTheDay() {
    issued.add("closed");
  }

  List<String> issued() {
    return issued;
  }

  private void write(long customerId, long orderId) throws IOException {
    if (orderId == 1 && call.attempt() == 1) {
      throw new IOException("The first attempt fails");
    }
    issued.add(customerId + ":" + orderId);
  }
}
