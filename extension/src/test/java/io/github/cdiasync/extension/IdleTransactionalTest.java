package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.transaction.Transactional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the API alone, as in many unit tests, nothing intercepts {@code Transactional}. */
class IdleTransactionalTest {
  @Dependent
  @Transactional
  static final class FinalClass {
    public void save() {}
  }

  @Dependent
  @Transactional
  static class FinalMethod {
    public final void save() {}
  }

  @Dependent
  static class Ordinary {
    @Transactional(Transactional.TxType.REQUIRES_NEW)
    public void save() {}
  }

  @ParameterizedTest
  @ValueSource(classes = {FinalClass.class, FinalMethod.class, Ordinary.class})
  void beanDeploysAndIsNotSubclassed(Class<?> type) {
    try (SeContainer container =
        SeContainerInitializer.newInstance()
            .disableDiscovery()
            .addExtensions(new AsyncExtension())
            .addBeanClasses(type)
            .initialize()) {
      assertThat(container.select(type).get()).isExactlyInstanceOf(type);
    }
  }
}
