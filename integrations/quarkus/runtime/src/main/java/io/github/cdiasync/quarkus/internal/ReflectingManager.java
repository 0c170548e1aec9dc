package io.github.cdiasync.quarkus.internal;

import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.NormalScope;
import jakarta.enterprise.inject.Stereotype;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.Nonbinding;
import jakarta.inject.Qualifier;
import jakarta.interceptor.InterceptorBinding;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code BeanManager} that answers questions about annotations by reflection. A build has no
 * manager, and that of a running application lacks some of these methods.
 *
 * @param rest answers all other questions
 */
record ReflectingManager(InvocationHandler rest) implements InvocationHandler {
  BeanManager asManager() {
    return (BeanManager)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {BeanManager.class}, this);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    return switch (method.getName()) {
      case "isQualifier" -> has(arguments, Qualifier.class);
      case "isStereotype" -> has(arguments, Stereotype.class);
      case "isInterceptorBinding" ->
          has(arguments, InterceptorBinding.class) || isEnforced((Class<?>) arguments[0]);
      case "isNormalScope" -> has(arguments, NormalScope.class);
      case "getStereotypeDefinition", "getInterceptorBindingDefinition" ->
          Set.of(((Class<?>) arguments[0]).getAnnotations());
      case "areQualifiersEquivalent" ->
          areEquivalent((Annotation) arguments[0], (Annotation) arguments[1]);
      case "createAnnotatedType" -> Reflected.type((Class<?>) arguments[0]);
      default -> rest.invoke(proxy, method, arguments);
    };
  }

  private static boolean has(Object[] arguments, Class<? extends Annotation> kind) {
    return ((Class<?>) arguments[0]).isAnnotationPresent(kind);
  }

  /** Quarkus Security makes these annotations bindings of its interceptors. */
  private static boolean isEnforced(Class<?> annotation) {
    return (annotation == RolesAllowed.class || annotation == DenyAll.class)
        && OptionalApi.isPresent(
            "io.quarkus.security.runtime.interceptor.RolesAllowedInterceptor",
            ReflectingManager.class);
  }

  private static boolean areEquivalent(Annotation one, Annotation other) {
    return one.annotationType() == other.annotationType()
        && Stream.of(one.annotationType().getDeclaredMethods())
            .filter(
                member -> !member.isSynthetic() && !member.isAnnotationPresent(Nonbinding.class))
            .map(Method::getName)
            .allMatch(name -> Objects.deepEquals(valueOf(one, name), valueOf(other, name)));
  }

  private static Object valueOf(Annotation annotation, String member) {
    return Reflection.member(annotation, member, Object.class).orElseThrow();
  }
}
