package io.github.cdiasync.extension.internal.beans;

import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.Priority;
import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessManagedBean;
import jakarta.enterprise.inject.spi.ProcessProducerField;
import jakarta.enterprise.inject.spi.ProcessProducerMethod;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Decides which of the beans that the container announces count.
 *
 * <p>A bean is <em>disabled</em> if another specialises it, or the bean that declares it. Weld
 * fires {@code ProcessBean} for such a bean all the same, but {@code ProcessBeanAttributes} only
 * for the enabled ones. A bean is <em>replaced</em> if an alternative wins wherever it could be
 * injected.
 */
public final class EnabledBeans {
  private final BeanManager beanManager;
  private final Set<Object> enabled = ConcurrentHashMap.newKeySet();
  private final Set<Bean<?>> disabled = ConcurrentHashMap.newKeySet();
  private final Set<Bean<?>> visibleEverywhere = ConcurrentHashMap.newKeySet();

  /** The classes with observers or producers, which the container calls despite an alternative. */
  private final Set<Class<?>> calledByTheContainer = ConcurrentHashMap.newKeySet();

  public EnabledBeans(BeanManager beanManager) {
    this.beanManager = beanManager;
  }

  public void note(ProcessBeanAttributes<?> event) {
    if (event.getAnnotated() != null) {
      enabled.add(keyOf(event.getAnnotated()));
    }
  }

  public void noteObserverIn(Class<?> beanClass) {
    calledByTheContainer.add(beanClass);
  }

  public void note(ProcessBean<?> event) {
    // Built-in and synthetic beans cannot be specialised.
    if ((event instanceof ProcessProducerMethod
            || event instanceof ProcessProducerField
            || event instanceof ProcessManagedBean)
        && !enabled.contains(keyOf(event.getAnnotated()))) {
      disabled.add(event.getBean());
    }
  }

  /** A container may show one producer as two objects that are not equal. */
  private static Object keyOf(Annotated annotated) {
    return annotated instanceof AnnotatedMember<?> member ? member.getJavaMember() : annotated;
  }

  public void noteEnabled(Bean<?> bean, Annotated annotated) {
    if (annotated instanceof AnnotatedMember) {
      calledByTheContainer.add(bean.getBeanClass());
    }
    if (bean.isAlternative()
        && Reflection.find(annotated.getAnnotations(), Priority.class.getName()).isPresent()) {
      noteVisibleEverywhere(bean);
    }
  }

  /** Such a bean replaces another wherever the container prefers it. */
  public void noteVisibleEverywhere(Bean<?> bean) {
    visibleEverywhere.add(bean);
  }

  /** Lets go of the container's metadata, once it has announced every class and producer. */
  public void endDiscovery() {
    enabled.clear();
  }

  public boolean isEnabled(Bean<?> bean) {
    return !disabled.contains(bean);
  }

  /**
   * Whether nothing can call the bean: it is disabled, or replaced in every archive and has no
   * observer or producer. Ask only after bean discovery.
   */
  public boolean isUnused(Bean<?> bean) {
    return !isEnabled(bean)
        || (!calledByTheContainer.contains(bean.getBeanClass())
            && visibleEverywhere.stream()
                .anyMatch(
                    other ->
                        replaces(other, bean)
                            && (bean.getName() == null || bean.getName().equals(other.getName()))
                            && Reflection.sees(
                                bean.getBeanClass().getClassLoader(), other.getBeanClass())));
  }

  /** Whether one bean has all types and qualifiers of another, names aside, and CDI prefers it. */
  boolean replaces(Bean<?> one, Bean<?> other) {
    return !one.equals(other)
        && one.getTypes().containsAll(other.getTypes())
        && other.getQualifiers().stream().allMatch(q -> q instanceof Named || has(one, q))
        && choose(List.of(one, other)).filter(one::equals).isPresent();
  }

  private boolean has(Bean<?> bean, Annotation wanted) {
    return bean.getQualifiers().stream()
        .filter(qualifier -> qualifier.annotationType() == wanted.annotationType())
        .anyMatch(qualifier -> beanManager.areQualifiersEquivalent(qualifier, wanted));
  }

  /** The one bean that is left once alternatives are applied; empty if there are several. */
  Optional<Bean<?>> choose(Collection<Bean<?>> candidates) {
    try {
      return Optional.ofNullable(beanManager.<Object>resolve(new HashSet<>(candidates)));
    } catch (AmbiguousResolutionException several) {
      return Optional.empty();
    }
  }
}
