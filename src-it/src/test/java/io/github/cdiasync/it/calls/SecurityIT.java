package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.calls.Anywhere.Kind;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Server;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@InContainer
@Needs(SERVER)
class SecurityIT {
  @Inject Anywhere anywhere;
  @Inject Guard guard;
  @Inject HttpServletRequest request;

  @ParameterizedTest
  @EnumSource
  void callKeepsItsUserAfterLogoutAndTheNextCallSeesNothingOfIt(Kind executor) throws Exception {
    var loggedOut = new CountDownLatch(1);
    request.login(Server.USER, Server.PASSWORD);
    Future<String> ofTheUser =
        executor.run(anywhere, () -> await(loggedOut) ? guard.caller() : "interrupted");
    Future<String> queued = executor.run(anywhere, guard::caller);
    request.logout();
    Future<String> anonymous = executor.run(anywhere, guard::caller);
    loggedOut.countDown();

    assertThat(result(ofTheUser)).isEqualTo(Server.USER + " in the role");
    assertThat(result(queued)).isEqualTo(Server.USER + " in the role");
    assertThat(result(anonymous)).isEqualTo("anonymous");
  }
}
