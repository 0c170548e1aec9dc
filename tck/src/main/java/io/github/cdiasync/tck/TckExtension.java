package io.github.cdiasync.tck;

import jakarta.ejb.EJB;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.core.spi.LoadableExtension;
import org.jboss.arquillian.test.spi.TestEnricher;

/** Tells Arquillian of the container. */
public final class TckExtension implements LoadableExtension {
  @Override
  public void register(ExtensionBuilder builder) {
    builder.service(DeployableContainer.class, WeldSeContainer.class);
    builder.service(TestEnricher.class, EjbFields.class);
  }

  /** Fills the {@code @EJB} fields of a test. */
  public static final class EjbFields implements TestEnricher {
    @Override
    public void enrich(Object test) {
      for (Field field : test.getClass().getDeclaredFields()) {
        if (field.isAnnotationPresent(EJB.class)) {
          try {
            field.setAccessible(true);
            field.set(test, Naming.current().orElseThrow().bean(field.getType()));
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
          }
        }
      }
    }

    @Override
    public Object[] resolve(Method method) {
      return new Object[method.getParameterCount()];
    }
  }
}
