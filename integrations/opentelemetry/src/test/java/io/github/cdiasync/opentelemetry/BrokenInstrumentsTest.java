package io.github.cdiasync.opentelemetry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.metrics.LongUpDownCounter;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.reflect.Proxy;
import org.jboss.weld.junit5.auto.AddBeanClasses;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

@EnableAutoWeld
@AddBeanClasses({Sdk.class, BrokenInstrumentsTest.Broken.class})
@AsyncTest(settings = "cdi-async.executor.mail.max-threads=1")
class BrokenInstrumentsTest {
  @Singleton
  static class Broken {
    @Produces
    @Singleton
    AsyncCallListener telemetry(Sdk sdk) {
      Instruments instruments =
          new Instruments(
              sdk.openTelemetry().getTracer("test"),
              broken(LongCounter.class),
              broken(LongUpDownCounter.class),
              broken(LongUpDownCounter.class),
              broken(LongCounter.class),
              broken(LongCounter.class),
              broken(LongCounter.class),
              broken(LongCounter.class),
              broken(DoubleHistogram.class),
              broken(DoubleHistogram.class));
      return new CallTelemetry(() -> instruments);
    }

    private static <T> T broken(Class<T> type) {
      return type.cast(
          Proxy.newProxyInstance(
              type.getClassLoader(),
              new Class<?>[] {type},
              (proxy, method, arguments) -> {
                throw new IllegalStateException("The instrument is broken");
              }));
    }
  }

  @Inject Mailer mailer;
  @Inject Sdk sdk;
  @Inject AsyncTestControl calls;

  @Test
  void spanEndsThoughEveryInstrumentThrows() throws Exception {
    assertThat(mailer.send("address", () -> completedFuture("sent")).get()).isEqualTo("sent");
    calls.awaitIdle();

    assertThat(sdk.spans.getFinishedSpanItems())
        .extracting(span -> span.getAttributes().get(AttributeKey.stringKey("cdi_async.outcome")))
        .containsExactly("succeeded");
  }
}
