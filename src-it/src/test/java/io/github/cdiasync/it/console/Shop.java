package io.github.cdiasync.it.console;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.it.harness.Archive;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** Work in every state. */
@ApplicationScoped
public class Shop {
  static final String MARKUP = "<script>document.title='taken'</script>\"'&{{user}}";

  private final List<String> done = new CopyOnWriteArrayList<>();
  private final CountDownLatch never = new CountDownLatch(1);
  private volatile boolean broken = true;

  @Inject CurrentCall call;

  /** The tables' prefix is the WAR's name and this. A database may outlast a run. */
  static String suffix() {
    return ProcessHandle.current().pid() + "_";
  }

  static Archive war(String name, String login, Class<?>... more) {
    return Archive.war(name)
        .libraries("cdi-async-durable", "cdi-async-jdbc", "cdi-async-console", "cdi-async-health")
        .classes(Shop.class)
        .classes(more)
        .setting("jdbc.table-prefix", name + suffix())
        .setting("shutdown-timeout", "0s")
        .text(
            "login.html",
            "<form method='post' action='j_security_check'><input name='j_username'><input name='j_password'><button>Log in</button></form>")
        .text(
            "WEB-INF/web.xml",
            "<web-app xmlns='https://jakarta.ee/xml/ns/jakartaee' version='6.0'>"
                + login
                + "</web-app>");
  }

  @Async.Durable(name = "invoice")
  @Async.Retry(maxAttempts = 2, delay = "0s")
  public void invoice(@Async.Key String customer) throws IOException {
    if (broken) {
      throw new IOException("The printer says " + MARKUP);
    }
    done.add("invoice " + customer);
  }

  @Async.Durable(name = "remind")
  public void remind(@Async.Key long order, @Async.At Duration wait) {}

  @Async.Durable(name = "close")
  @Async.Schedule(every = "1d")
  public void closeTheDay() {
    done.add("closed");
  }

  @Async
  public void export() throws InterruptedException {
    call.progress(30, 120);
    never.await();
  }

  @Async
  @Async.Retry(delay = "1h", maxDelay = "1h")
  public void sync() throws IOException {
    throw new IOException("The partner is down");
  }

  @Async("mail")
  public void mail(String text) {
    done.add(text);
  }

  public void setBroken(boolean value) {
    broken = value;
  }

  public List<String> done() {
    return new ArrayList<>(done);
  }
}
