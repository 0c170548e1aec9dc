package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Servlets, filters and listeners, which a server makes itself, without our interceptor. */
public final class ServletComponents {
  private static final String API = "jakarta.servlet.";

  /** Not the binding and activation listeners: those are a session's values, and may be beans. */
  private static final Set<String> KINDS =
      Set.of(
          API + "Servlet",
          API + "Filter",
          API + "ServletContextListener",
          API + "ServletContextAttributeListener",
          API + "ServletRequestListener",
          API + "ServletRequestAttributeListener",
          API + "http.HttpSessionListener",
          API + "http.HttpSessionAttributeListener",
          API + "http.HttpSessionIdListener");

  private final BeanManager beanManager;
  private final Function<AnnotatedType<?>, Collection<Declaration>> annotatedMethods;
  private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

  /** Takes the way to find the annotated methods of a type, which need not be a bean's. */
  public ServletComponents(
      BeanManager beanManager,
      Function<AnnotatedType<?>, Collection<Declaration>> annotatedMethods) {
    this.beanManager = beanManager;
    this.annotatedMethods = annotatedMethods;
  }

  static boolean include(Class<?> type) {
    for (Class<?> face : type.getInterfaces()) {
      if (include(face)) {
        return true;
      }
    }
    return KINDS.contains(type.getName())
        || (type.getSuperclass() != null && include(type.getSuperclass()));
  }

  static boolean isOfTheApi(String className) {
    return className.startsWith(API);
  }

  /**
   * Reports a component's annotated methods, the first time that the container shows its class. One
   * with a normal scope is also a bean to inject, so only what the server calls is reported.
   */
  public void check(AnnotatedType<?> type, Report report) {
    Class<?> javaClass = type.getJavaClass();
    if (!include(javaClass) || !checked.add(javaClass)) {
      return;
    }
    boolean shared =
        type.getAnnotations().stream().anyMatch(a -> beanManager.isNormalScope(a.annotationType()));
    for (Declaration declared : annotatedMethods.apply(type)) {
      if (declared.isMeant() && (!shared || isCalledByTheServer(javaClass, declared.method()))) {
        report.add(
            Code.NOT_INTERCEPTED,
            declared.subject(),
            "the server makes a servlet, filter or listener without our interceptor, so there the"
                + " method is synchronous",
            "Move the work to an asynchronous method of a bean, and inject that");
      }
    }
  }

  private static boolean isCalledByTheServer(Class<?> type, Method method) {
    String key = Signature.of(method).key();
    return SelfCallDetector.withSupertypes(type).stream()
        .filter(supertype -> isOfTheApi(supertype.getName()))
        .flatMap(supertype -> Arrays.stream(supertype.getDeclaredMethods()))
        .anyMatch(callback -> Signature.of(callback).key().equals(key));
  }
}
