package io.github.cdiasync.it.warnings;

import static io.github.cdiasync.it.harness.Feature.REST;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Server;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Reception;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.Specializes;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Mistakes whose effect depends on the server are reported there, and the advice works. */
@InContainer
@Needs({SERVER, REST})
class SilentMistakesIT {
  private static CompletableFuture<String> threadName() {
    return CompletableFuture.completedFuture(Thread.currentThread().getName());
  }

  @ApplicationPath("/rest")
  public static class Api extends Application {}

  @Path("unscoped")
  public static class Unscoped {
    @GET
    @Async
    public CompletionStage<String> thread() {
      return threadName();
    }
  }

  @Path("scoped")
  @ApplicationScoped
  public static class Scoped {
    @GET
    @Path("guarded")
    @RolesAllowed("staff")
    public String guarded() {
      return "ran";
    }

    @GET
    @Async
    public CompletionStage<String> thread() {
      return threadName();
    }
  }

  @Test
  void resourceWithoutAScopeIsAsynchronousOrReported(App app) throws Exception {
    boolean hopped = app.get("/rest/unscoped").body().contains("Managed");
    boolean reported = app.log().contains("CDIASYNC-217 " + Unscoped.class.getName() + ".thread()");

    assertThat(reported).isNotEqualTo(hopped);
  }

  @Test
  void resourceWithAScopeIsAsynchronousAndItsRolesAreNotBlamed(App app) throws Exception {
    assertThat(app.get("/rest/scoped").body()).contains("Managed");
    assertThat(app.log()).doesNotContainPattern("CDIASYNC-\\d+ \\S+\\$Scoped");
  }

  @Test
  void strictAllRefusesAResourceWithoutAScope(Server server) {
    Archive war =
        Archive.war("unscoped")
            .classes(SilentMistakesIT.class)
            .setting("suppress", "216, 218")
            .setting("strict", "all");

    // WildFly makes it a request-scoped bean, which draws another warning.
    assertThatThrownBy(() -> server.deploy(war))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining(Unscoped.class.getName() + ".thread()");
  }

  @ApplicationScoped
  public static class Ported {
    @Asynchronous
    @RolesAllowed("staff")
    public Future<String> guarded() {
      return CompletableFuture.completedFuture("ran");
    }
  }

  @Test
  void rolesOfAFormerEjbAreNotEnforcedAndThatIsReported(App app) throws Exception {
    String answer = app.call(Ported.class, bean -> Await.result(bean.guarded()));

    assertThat(answer).isEqualTo("ran");
    assertThat(app.log())
        .contains("CDIASYNC-216 " + Ported.class.getName() + ".guarded(): @RolesAllowed");
  }

  /** Never created, so that its observer is never notified. */
  @ApplicationScoped
  public static class Endless {
    @Async
    @Transactional
    void on(@Observes(notifyObserver = Reception.IF_EXISTS) String event) {}
  }

  @ApplicationScoped
  public static class Qualified {
    final List<String> heard = new CopyOnWriteArrayList<>();
    @Inject Event<String> events;
    @Inject AsyncMonitor monitor;

    @Async
    @Transactional
    void on(@Observes @Default String event) {
      heard.add(event);
    }

    List<String> fire() {
      events.fire("once");
      assertThat(monitor.awaitIdle(Duration.ofMinutes(1))).isTrue();
      return List.copyOf(heard);
    }
  }

  @Test
  void observerOfAnyStringIsReportedAndAQualifierEndsTheLoop(App app) throws Exception {
    List<String> heard = app.call(Qualified.class, Qualified::fire);

    assertThat(heard).containsExactly("once");
    assertThat(app.log())
        .contains("CDIASYNC-218 " + Endless.class.getName() + ".on(String)")
        .doesNotContain("CDIASYNC-218 " + Qualified.class.getName());
  }

  @ApplicationScoped
  public static class Original {
    @Async("nowhere")
    public Future<String> thread() {
      return threadName();
    }
  }

  @ApplicationScoped
  @Specializes
  public static class Special extends Original {
    @Async
    @Override
    public Future<String> thread() {
      return threadName();
    }
  }

  @Inject Original original;

  @Test
  void specialisedBeanIsNotChecked() throws Exception {
    assertThat(Await.result(original.thread())).contains("Managed");
  }
}
