package io.github.cdiasync.tck;

import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedTaskListener;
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
    builder.service(TestEnricher.class, TestFields.class);
  }

  /**
   * Fills the {@code @EJB} fields of a test, and gives it a new task listener. On a server each
   * test has an instance of its own, so it never sees the events of an earlier one.
   */
  public static final class TestFields implements TestEnricher {
    @Override
    public void enrich(Object test) {
      for (Field field : test.getClass().getDeclaredFields()) {
        try {
          if (field.isAnnotationPresent(EJB.class)) {
            field.setAccessible(true);
            field.set(test, Naming.current().orElseThrow().bean(field.getType()));
          } else if (ManagedTaskListener.class.isAssignableFrom(field.getType())) {
            field.setAccessible(true);
            field.set(test, field.getType().getConstructor().newInstance());
          }
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    }

    @Override
    public Object[] resolve(Method method) {
      return new Object[method.getParameterCount()];
    }
  }
}
