package io.github.cdiasync.internal.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With call sites on, a failure says where its call was made. */
class CallSiteTest {
  @RegisterExtension final TestEngine rig = TestEngine.recordingCallSites();
  private final Exception failure = new IOException("broken");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failureCarriesTheCallersStackWithoutTheLibrarysFrames(boolean returnsFuture) {
    AsyncMethod method =
        returnsFuture ? rig.futureMethod(rig.executor) : rig.voidMethod(rig.executor);

    // The test's own package counts as the library, so the JDK plays the caller.
    List.of(failure).forEach(method::throwing);
    rig.runNext();

    assertThat(failure.getSuppressed()).hasSize(1);
    Throwable site = failure.getSuppressed()[0];
    assertThat(site).hasMessage(method + " was called from here");
    assertThat(site.getStackTrace()[0].getMethodName()).isEqualTo("forEach");
  }

  @Test
  void exceptionThatIsThrownAgainAndAgainStopsGrowing() {
    failure.addSuppressed(new Exception("the application's own"));
    AsyncMethod method = rig.voidMethod(rig.inline());

    for (int i = 0; i < 20; i++) {
      method.throwing(failure);
    }

    assertThat(failure.getSuppressed()).hasSize(1 + 16);
  }
}
