package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.support.Reflection;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.List;

/** Which failures of one method roll back, as Jakarta Transactions specifies it. */
record RollbackRule(List<Class<?>> rollbackOn, List<Class<?>> dontRollbackOn) {

  static RollbackRule of(Declaration declared) {
    if (declared.companions().repeatsAttempts()) {
      return new RollbackRule(
          List.of(Throwable.class), List.of()); // A retry would repeat the work.
    }
    Annotation transactional = declared.find(Declaration.TRANSACTIONAL).orElseThrow();
    return new RollbackRule(
        types(transactional, "rollbackOn"), types(transactional, "dontRollbackOn"));
  }

  private static List<Class<?>> types(Annotation transactional, String member) {
    Class<?>[] types = Reflection.member(transactional, member, Class[].class).orElseThrow();
    return Arrays.asList(types);
  }

  boolean rollsBackOn(Throwable failure) {
    if (dontRollbackOn.stream().anyMatch(type -> type.isInstance(failure))) {
      return false;
    }
    return failure instanceof RuntimeException
        || failure instanceof Error
        || rollbackOn.stream().anyMatch(type -> type.isInstance(failure));
  }
}
