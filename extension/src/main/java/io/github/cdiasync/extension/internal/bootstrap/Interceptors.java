package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.invoke.StartCheck;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.transactions.CommitOnReturn;
import io.github.cdiasync.extension.internal.transactions.InsideTransaction;
import io.github.cdiasync.extension.internal.transactions.OutsideTransaction;
import io.github.cdiasync.internal.interceptor.AsyncInterceptor;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import java.util.List;

/** Deploys each of the library's interceptors once. */
public final class Interceptors {
  public static final List<Class<?>> ALWAYS =
      List.of(AsyncInterceptor.class, OutsideTransaction.class, InsideTransaction.class);

  /** Whether anything acts on {@code Transactional}. A server need not show its interceptors. */
  private volatile boolean transactionalWorks;

  Interceptors(Platform platform) {
    transactionalWorks = !platform.isStandalone();
  }

  static void addTo(BeforeBeanDiscovery discovery) {
    add(ALWAYS, discovery);
    if (OptionalApi.TRANSACTIONS.isPresent()) {
      add(CommitOnReturn.INTERCEPTORS, discovery);
    }
  }

  static void add(List<Class<?>> types, BeforeBeanDiscovery discovery) {
    types.forEach(
        type -> discovery.addAnnotatedType(type, type.getName()).add(new Added.Literal()));
  }

  /** Tells whether the type is the library's own, which needs no further look. */
  boolean process(ProcessAnnotatedType<?> event) {
    AnnotatedType<?> type = event.getAnnotatedType();
    Class<?> javaClass = type.getJavaClass();
    boolean ours =
        ALWAYS.contains(javaClass)
            || CommitOnReturn.INTERCEPTORS.contains(javaClass)
            || StartCheck.BEANS.contains(javaClass)
            || javaClass == MissingExtension.class;
    if (ours && !type.isAnnotationPresent(Added.class)) {
      event.veto(); // A container that scans our jars would have each interceptor twice.
    } else if (StartCheck.BEANS.contains(javaClass)) {
      StartCheck.configure(event.configureAnnotatedType());
    } else if (!ours && CommitOnReturn.surrounds(type)) {
      transactionalWorks = true;
    }
    return ours;
  }

  /**
   * With the API and no implementation, ours would be a {@code Transactional} bean's only
   * interceptors, and the container would refuse its final methods. Every type is known by now.
   */
  void vetoIfIdle(ProcessBeanAttributes<?> event) {
    if (!transactionalWorks
        && event.getAnnotated() instanceof AnnotatedType<?> type
        && CommitOnReturn.INTERCEPTORS.contains(type.getJavaClass())) {
      event.veto();
    }
  }
}
