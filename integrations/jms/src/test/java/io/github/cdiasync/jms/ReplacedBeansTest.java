package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Specializes;
import jakarta.inject.Inject;
import jakarta.jms.ConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bean that CDI has replaced has no durable methods, and is no connection factory. */
class ReplacedBeansTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  @ApplicationScoped
  static class Mailer {
    @Inject Probe probe;

    @Async
    @Durable(name = "send")
    void send() {
      probe.saw(getClass().getSuperclass());
    }
  }

  @Specializes
  static class Special extends Mailer {}

  @Alternative
  @Priority(1)
  static class Preferred extends Mailer {}

  @ParameterizedTest
  @ValueSource(classes = {Special.class, Preferred.class})
  void replacementTakesOverTheDurableName(Class<?> replacement) {
    cluster.run(Mailer.class, replacement).send();

    assertThat(cluster.probe.next()).isEqualTo(replacement);
  }

  static class Wiring {
    @Produces
    ConnectionFactory factory(Probe probe) {
      throw new IllegalStateException("the replaced producer was called");
    }
  }

  static class SpecialWiring extends Wiring {
    @Override
    @Produces
    @Specializes
    ConnectionFactory factory(Probe probe) {
      return (ConnectionFactory) probe.next();
    }
  }

  @Test
  void specialisedProducerOfTheConnectionFactoryIsNotAmbiguous() {
    cluster.factory = null;
    cluster.probe.saw(cluster.connections());

    cluster.run(Mailer.class, Wiring.class, SpecialWiring.class).send();

    assertThat(cluster.probe.next()).isEqualTo(Mailer.class);
  }
}
