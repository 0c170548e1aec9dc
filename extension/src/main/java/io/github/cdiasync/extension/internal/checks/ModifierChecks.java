package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.support.Kotlin;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.decorator.Decorator;
import jakarta.enterprise.context.NormalScope;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.function.BiConsumer;

/**
 * Finds what keeps CDI from intercepting a method, and says it in the words of the method's
 * language.
 *
 * @param error takes the cause and the fix of each finding
 */
record ModifierChecks(Declaration declared, BiConsumer<String, String> error) {
  private static final int UNINTERCEPTABLE = Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL;

  void check() {
    Method method = declared.method();
    int forbidden = method.getModifiers() & UNINTERCEPTABLE;
    if (forbidden != 0) {
      methodModifiers(forbidden);
    }
    if ((method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0
        && method.getDeclaringClass().getPackage() != declared.beanClass().getPackage()) {
      error.accept(
          "it is package-private and comes from another package, so CDI cannot intercept it",
          "Make it protected or public");
    }
    if (Modifier.isFinal(declared.beanClass().getModifiers())) {
      finalClass();
    }
    if (declared.typeAnnotations().stream()
        .anyMatch(a -> a instanceof Interceptor || a instanceof Decorator)) {
      error.accept(
          "its class is an interceptor or a decorator, which CDI does not intercept",
          "Annotate the bean's own method instead");
    }
  }

  /**
   * An overload from {@code @JvmOverloads} needs no interceptor, since it calls the function that
   * has one. The container is told to allow the class's final methods, so there must be no others.
   */
  void checkGeneratedOverload() {
    Class<?> type = declared.beanClass();
    for (; type != null && type != Object.class; type = type.getSuperclass()) {
      for (Method other : type.getDeclaredMethods()) {
        if ((other.getModifiers() & UNINTERCEPTABLE) == Modifier.FINAL
            && !other.isSynthetic()
            && !Kotlin.isGeneratedOverload(other)) {
          error.accept(
              "it comes from @JvmOverloads, which works only if every function of the class is"
                  + " 'open', and "
                  + other.getName()
                  + "() is not",
              "Mark " + other.getName() + "() 'open', or remove @JvmOverloads");
        }
      }
    }
  }

  private void methodModifiers(int forbidden) {
    String words = Modifier.toString(forbidden);
    String fix = "Remove '" + words + "'";
    if (Kotlin.compiled(declared.method().getDeclaringClass())) {
      if (Modifier.isStatic(forbidden)) {
        words = "static";
        fix = "Move it to the class itself, and mark it 'open'";
      } else if (Modifier.isPrivate(forbidden)) {
        words = "private";
        fix = "Remove 'private', and mark it 'open'";
      } else {
        words = "not 'open'";
        fix = "Mark it 'open'";
      }
    }
    // A client proxy cannot have a final method, asynchronous or not.
    boolean mayExclude =
        declared.classLevel()
            && Reflection.find(declared.typeAnnotations(), NormalScope.class.getName()).isEmpty();
    error.accept(
        "it is " + words + ", so CDI cannot intercept it",
        fix + (mayExclude ? ", or mark it @Async.Exclude" : ""));
  }

  private void finalClass() {
    String what = "final";
    String fix = "Remove 'final' from the class";
    if (Kotlin.compiled(declared.beanClass())) {
      what = "not 'open'";
      fix =
          "Mark the class and its functions 'open', or list its scope annotation in Kotlin's"
              + " all-open compiler plugin";
    } else if (declared.beanClass().isRecord()) {
      what = "a record";
      fix = "Make it an ordinary class";
    }
    error.accept("its class is " + what + ", so CDI cannot intercept it", fix);
  }
}
