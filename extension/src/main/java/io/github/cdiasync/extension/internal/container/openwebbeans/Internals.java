package io.github.cdiasync.extension.internal.container.openwebbeans;

import java.lang.reflect.Field;

/** Finds the classes and private fields of OpenWebBeans. */
record Internals(ClassLoader loader) {
  static final String PACKAGE = "org.apache.webbeans.";

  Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(PACKAGE + name, false, loader);
  }

  static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  static IllegalStateException changed(ReflectiveOperationException cause) {
    return new IllegalStateException("cdi-async cannot use this version of OpenWebBeans", cause);
  }
}
