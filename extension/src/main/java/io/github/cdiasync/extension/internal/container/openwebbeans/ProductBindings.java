package io.github.cdiasync.extension.internal.container.openwebbeans;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.interceptor.InvocationContext;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds the binding of a method that an {@code InterceptionFactory} intercepts, also one that was
 * added in code. An invocation does not tell. But OpenWebBeans keeps each factory's annotated type
 * beside the proxy class that it made for it, and that proxy is on the caller's stack.
 */
final class ProductBindings {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final Class<?> proxies;
  private final Map<?, ?> proxyClassByType;
  private final Map<Class<?>, Optional<AnnotatedType<?>>> typeByProxyClass =
      new ConcurrentHashMap<>();

  ProductBindings(Internals internals) throws ReflectiveOperationException {
    Class<?> container = internals.type("config.WebBeansContext");
    Method getFactory = container.getMethod("getInterceptorDecoratorProxyFactory");
    Object factory = getFactory.invoke(container.getMethod("currentInstance").invoke(null));
    proxies = internals.type("proxy.OwbInterceptorProxy");
    proxyClassByType =
        (Map<?, ?>)
            Internals.field(getFactory.getReturnType(), "cachedProxyClassesByAt").get(factory);
  }

  /** Empty if the target is a bean. */
  Optional<AsyncQualified> of(InvocationContext invocation) {
    if (proxyClassByType.isEmpty()) {
      return Optional.empty();
    }
    return STACK
        .walk(
            frames ->
                frames
                    .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .filter(proxies::isAssignableFrom)
                    .findFirst())
        .flatMap(proxy -> typeByProxyClass.computeIfAbsent(proxy, this::typeBehind))
        .flatMap(type -> bindingOn(type, invocation.getMethod()));
  }

  private Optional<AnnotatedType<?>> typeBehind(Class<?> proxy) {
    return proxyClassByType.entrySet().stream()
        .filter(entry -> entry.getValue() == proxy)
        .<AnnotatedType<?>>map(entry -> (AnnotatedType<?>) entry.getKey())
        .findAny();
  }

  private static Optional<AsyncQualified> bindingOn(AnnotatedType<?> type, Method method) {
    List<Annotation> onMethod = new ArrayList<>();
    type.getMethods().stream()
        .filter(annotated -> annotated.getJavaMember().equals(method))
        .forEach(annotated -> onMethod.addAll(annotated.getAnnotations()));
    onMethod.addAll(List.of(method.getAnnotations())); // The type lacks those of superinterfaces.
    String name = AsyncQualified.class.getName();
    return Reflection.find(onMethod, name)
        .or(() -> Reflection.find(type.getAnnotations(), name))
        .map(AsyncQualified.class::cast);
  }
}
