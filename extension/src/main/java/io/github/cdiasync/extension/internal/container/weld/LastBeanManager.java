package io.github.cdiasync.extension.internal.container.weld;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.reflect.Field;

/**
 * Weld keeps the bean manager of the last application that had a build compatible extension in a
 * static field. The library has one, for Quarkus, so a server would keep the application's classes.
 */
final class LastBeanManager {
  private static final String HOLDER = "org.jboss.weld.lite.extension.translator.BuildServicesImpl";

  private LastBeanManager() {}

  /** Clears the field, unless another application has set it since. */
  static void forget(BeanManager own) {
    try {
      Class<?> holder = Class.forName(HOLDER, false, own.getClass().getClassLoader());
      Field last = field(holder, "ANN_FACTORY_IMPL_INSTANCE");
      Object factory = last.get(null);
      if (factory != null
          && applicationOf(own).equals(applicationOf(field(factory.getClass(), "bm").get(factory)))
          && last.get(null) == factory) {
        last.set(null, null);
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError anotherVersion) {
      Log.debug("Weld may keep this application until the next one starts", anotherVersion);
    }
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  private static Object applicationOf(Object proxy) throws ReflectiveOperationException {
    Object manager = proxy.getClass().getMethod("delegate").invoke(proxy);
    return manager.getClass().getMethod("getContextId").invoke(manager);
  }
}
