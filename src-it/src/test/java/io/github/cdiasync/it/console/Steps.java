package io.github.cdiasync.it.console;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import java.time.Duration;
import java.util.List;

/** What the tests do inside the application. It is apart from them, since it goes into the WAR. */
final class Steps {
  private Steps() {}

  static void makeWork(App app) throws Exception {
    app.run(
        Shop.class,
        shop -> {
          for (String customer : List.of("Zoë", Shop.MARKUP, "third")) {
            shop.invoice(customer);
          }
          for (int i = 0; i < 60; i++) {
            shop.remind(4700 + i, Duration.ofHours(1 + i));
            shop.mail("mail");
          }
          shop.export();
          shop.sync();
        });
  }

  static void mail(App app, String text) throws Exception {
    app.run(Shop.class, shop -> shop.mail(text));
  }

  static List<String> done(App app) throws Exception {
    return app.call(Shop.class, Shop::done);
  }

  static void awaitDeadLetters(App app, long count) throws Exception {
    Await.until(
        count + " dead letters",
        () ->
            app.call(AsyncAdmin.class, admin -> admin.count(CallQuery.all().withState(State.DEAD)))
                == count);
  }

  static void failOneMoreAndMend(App app, long deadLetters) throws Exception {
    app.run(Shop.class, shop -> shop.invoice("late"));
    awaitDeadLetters(app, deadLetters);
    app.run(Shop.class, shop -> shop.setBroken(false));
  }

  static void cancelAll(App app) throws Exception {
    app.run(AsyncAdmin.class, admin -> admin.cancel(CallQuery.all()));
  }
}
