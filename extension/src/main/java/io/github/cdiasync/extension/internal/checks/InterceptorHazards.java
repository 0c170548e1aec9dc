package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.ejb.SessionChecks;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.scan.Bindings;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.ExcludeClassInterceptors;
import jakarta.interceptor.Interceptors;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The warnings about interceptors that seem to surround a method's body, and do not. */
record InterceptorHazards(Declaration declared, Bindings bindings, Report report) {

  void check(boolean sessionBean) {
    for (Class<?> listed : listed().filter(InterceptorHazards::interceptsCalls).toList()) {
      if (sessionBean) {
        SessionChecks.runsTwice(declared, listed.getName(), report);
      } else {
        runsOnTheCaller(listed);
      }
    }
    Stream.concat(declared.methodAnnotations().stream(), declared.typeAnnotations().stream())
        .forEach(this::checkBindingsWithin);
  }

  private Stream<Class<?>> listed() {
    boolean excludes =
        declared.methodAnnotations().stream().anyMatch(ExcludeClassInterceptors.class::isInstance);
    return Stream.concat(
            declared.methodAnnotations().stream(),
            excludes ? Stream.empty() : declared.typeAnnotations().stream())
        .filter(Interceptors.class::isInstance)
        .flatMap(list -> Arrays.<Class<?>>stream(((Interceptors) list).value()));
  }

  private static boolean interceptsCalls(@Nullable Class<?> type) {
    return type != null
        && (Arrays.stream(type.getDeclaredMethods())
                .anyMatch(method -> method.isAnnotationPresent(AroundInvoke.class))
            || interceptsCalls(type.getSuperclass()));
  }

  private void runsOnTheCaller(Class<?> interceptor) {
    report.add(
        Code.LISTED_INTERCEPTOR,
        declared.subject(),
        interceptor.getSimpleName()
            + " is listed in @Interceptors, so it runs on the caller's thread, and sees neither the"
            + " body's time nor its transaction nor its exception",
        "Give it @Interceptor, an interceptor binding and @Priority(APPLICATION), and use that"
            + " binding in place of @Interceptors");
  }

  private void checkBindingsWithin(Annotation outer) {
    for (Annotation binding : bindings.within(outer)) {
      Class<? extends Annotation> type = binding.annotationType();
      if (type != AsyncQualified.class && declared.find(type.getName()).isEmpty()) {
        report.add(
            Code.IGNORED_BINDING,
            declared.subject(),
            "CDI ignores the @"
                + type.getSimpleName()
                + " inside @"
                + outer.annotationType().getSimpleName()
                + ", since it looks only inside interceptor bindings and a class's stereotypes",
            "Write @"
                + type.getSimpleName()
                + " on the method, or make the annotation around it an @InterceptorBinding");
      }
    }
  }
}
