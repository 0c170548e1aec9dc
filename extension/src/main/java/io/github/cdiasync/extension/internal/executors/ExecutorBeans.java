package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.Nonbinding;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The application's {@code Executor} beans, as one class sees them. */
final class ExecutorBeans {
  private static final String MANAGED = "jakarta.enterprise.concurrent.ManagedExecutorService";
  private static final String SCHEDULED =
      "jakarta.enterprise.concurrent.ManagedScheduledExecutorService";

  private final BeanManager beanManager;
  private final List<Bean<?>> beans;
  private final Class<?> user;

  ExecutorBeans(BeanManager beanManager, List<Bean<?>> beans, Class<?> user) {
    this.beanManager = beanManager;
    this.beans = beans;
    this.user = user;
  }

  List<Bean<?>> all() {
    return beans;
  }

  /**
   * A scheduled executor's definition may share its qualifier with another executor, which wins.
   */
  List<Bean<?>> matching(ExecutorChoice choice) {
    List<Bean<?>> found =
        nearest(
            bean ->
                (choice.name().isEmpty() || nameOf(bean).equals(choice.name()))
                    && (choice.qualifierType() == Annotation.class
                        || bean.getQualifiers().stream()
                            .anyMatch(choice.qualifierType()::isInstance))
                    && choice.qualifiers().stream().allMatch(wanted -> has(bean, wanted)));
    List<Bean<?>> plain = found.stream().filter(bean -> !isOnlyScheduled(bean)).toList();
    return plain.isEmpty() ? found : plain;
  }

  private static boolean isOnlyScheduled(Bean<?> bean) {
    return typeOf(bean).getName().equals(SCHEDULED) && !bean.getTypes().contains(Executor.class);
  }

  /** CDI gives {@code @Default} to named beans too, and those must not become the default. */
  List<Bean<?>> unnamedManaged() {
    return nearest(bean -> nameOf(bean).isEmpty() && isDefaultManaged(bean));
  }

  private static boolean isDefaultManaged(Bean<?> bean) {
    return bean.getQualifiers().contains(Default.Literal.INSTANCE)
        && bean.getTypes().stream().anyMatch(type -> type.getTypeName().equals(MANAGED));
  }

  /** The beans that have Spring's type {@code TaskExecutor}. */
  List<Bean<?>> taskExecutors() {
    return nearest(bean -> Reflection.isA(typeOf(bean), SpringExecutors.TASK_EXECUTOR));
  }

  /** The most specific of the bean's types that is an {@code Executor}. */
  static Class<?> typeOf(Bean<?> bean) {
    Class<?> found = Executor.class;
    for (Type type : bean.getTypes()) {
      Class<?> raw = Reflection.rawType(type);
      found = found.isAssignableFrom(raw) ? raw : found;
    }
    return found;
  }

  /** In an EAR a module's own bean hides another module's. */
  private List<Bean<?>> nearest(Predicate<Bean<?>> test) {
    List<Bean<?>> found = beans.stream().filter(test).toList();
    List<Bean<?>> visible =
        found.stream()
            .filter(b -> Reflection.sees(user.getClassLoader(), b.getBeanClass()))
            .toList();
    return visible.isEmpty() ? found : visible;
  }

  private boolean has(Bean<?> bean, Annotation wanted) {
    return bean.getQualifiers().stream()
        .filter(qualifier -> qualifier.annotationType() == wanted.annotationType())
        .anyMatch(qualifier -> beanManager.areQualifiersEquivalent(qualifier, wanted));
  }

  static String nameOf(Bean<?> bean) {
    if (bean.getName() != null) {
      return bean.getName();
    }
    return bean.getQualifiers().stream()
        .flatMap(q -> q instanceof Named named ? Stream.of(named.value()) : Stream.empty())
        .findFirst()
        .orElse("");
  }

  /** The bean's name, or else its qualifiers, or else "default". */
  static String label(Bean<?> bean) {
    if (!nameOf(bean).isEmpty()) {
      return nameOf(bean);
    }
    String qualifiers =
        bean.getQualifiers().stream()
            .filter(qualifier -> !(qualifier instanceof Any || qualifier instanceof Default))
            .map(ExecutorBeans::describe)
            .sorted()
            .collect(Collectors.joining(" "));
    return qualifiers.isEmpty() ? Pools.DEFAULT : qualifiers;
  }

  static String describe(Bean<?> bean) {
    return Names.quote(label(bean)) + " from " + bean.getBeanClass().getName();
  }

  /** Such as {@code @Mail} or {@code @Pool("mail")}, for literals and written annotations alike. */
  static String describe(Annotation qualifier) {
    List<String> members =
        Arrays.stream(qualifier.annotationType().getDeclaredMethods())
            .filter(
                member -> !member.isSynthetic() && !member.isAnnotationPresent(Nonbinding.class))
            .map(Method::getName)
            .sorted()
            .map(name -> (name.equals("value") ? "" : name + "=") + valueOf(qualifier, name))
            .toList();
    return "@"
        + qualifier.annotationType().getSimpleName()
        + (members.isEmpty() ? "" : "(" + String.join(", ", members) + ")");
  }

  private static Object valueOf(Annotation qualifier, String member) {
    Object value = Reflection.member(qualifier, member, Object.class).orElseThrow();
    return value instanceof String text ? '"' + text + '"' : value;
  }
}
