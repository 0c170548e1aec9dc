package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.Nest;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall;
import io.github.cdiasync.extension.internal.support.ClassFiles;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds a decorator's calls to an asynchronous method of its delegate. Interceptors run before
 * decorators, so such a call is synchronous. That is right only where it passes on the same method.
 */
public final class DelegateCalls {
  private final BeanManager beanManager;
  private final List<Decorator<?>> decorators;

  public DelegateCalls(BeanManager beanManager, List<Decorator<?>> decorators) {
    this.beanManager = beanManager;
    this.decorators = decorators;
  }

  /** Reads the code of the decorators that apply to the beans of the classes. */
  public void check(List<AsyncClass> classes, Report report) {
    for (AsyncClass found : decorators.isEmpty() ? List.<AsyncClass>of() : classes) {
      for (Bean<?> bean : found.beans()) {
        check(bean, found.hierarchy(), found.asynchronousMethods(), report);
      }
    }
  }

  private void check(Bean<?> bean, Hierarchy hierarchy, List<Method> asynchronous, Report report) {
    for (Decorator<?> decorator : decorators) {
      if (!asynchronous.isEmpty() && decorates(decorator, bean)) {
        try {
          check(decorator, hierarchy, asynchronous, report);
        } catch (IOException unreadable) {
          Log.info(decorator + " is not checked for calls on its delegate: " + unreadable);
        }
      }
    }
  }

  /** On some servers an extension's {@code resolveDecorators} does not see those of a WAR. */
  private boolean decorates(Decorator<?> decorator, Bean<?> bean) {
    return bean.getTypes().stream().anyMatch(type -> accepts(decorator.getDelegateType(), type))
        && decorator.getDelegateQualifiers().stream()
            .allMatch(
                wanted ->
                    bean.getQualifiers().stream()
                        .filter(own -> own.annotationType() == wanted.annotationType())
                        .anyMatch(own -> beanManager.areQualifiersEquivalent(own, wanted)));
  }

  /** Takes a wildcard or a type variable to accept any argument. */
  private static boolean accepts(Type wanted, Type type) {
    if (wanted instanceof ParameterizedType one && type instanceof ParameterizedType other) {
      Type[] arguments = one.getActualTypeArguments();
      boolean same = one.getRawType().equals(other.getRawType());
      for (int i = 0; same && i < arguments.length; i++) {
        same = accepts(arguments[i], other.getActualTypeArguments()[i]);
      }
      return same;
    }
    return wanted.equals(type) || !(wanted instanceof Class || wanted instanceof ParameterizedType);
  }

  private static void check(
      Decorator<?> decorator, Hierarchy hierarchy, List<Method> asynchronous, Report report)
      throws IOException {
    Map<String, Method> business = businessMethods(hierarchy);
    Set<String> fields = delegateFields(decorator);
    List<ThisCall> onDelegate = new ArrayList<>();
    List<ThisCall> onThis = new ArrayList<>();
    for (Class<?> type : SelfCallDetector.withSupertypes(decorator.getBeanClass())) {
      Nest nest = Nest.read(type.getName().replace('.', '/'), name -> ClassFiles.bytes(type, name));
      onDelegate.addAll(nest.callsOnFields(fields));
      onThis.addAll(nest.calls());
    }
    // The container forwards to the delegate what an abstract decorator does not implement.
    Set<String> implemented = implementedKeys(decorator.getBeanClass());
    onThis.stream()
        .filter(call -> !implemented.contains(call.callee().key()))
        .forEach(onDelegate::add);
    for (ThisCall call : onDelegate) {
      Method callee = business.get(call.callee().key());
      if (callee == null || !asynchronous.contains(callee)) {
        continue;
      }
      for (String key : leadingTo(call.caller(), onThis)) {
        Method entry = business.get(key);
        if (entry != null && !entry.equals(callee)) {
          String className = call.place().className().replace('/', '.');
          report.add(
              Code.RUNS_SYNCHRONOUSLY,
              Subject.of(
                  hierarchy.types().get(0),
                  callee,
                  new StackTraceElement(
                      className,
                      call.caller().name(),
                      call.place().sourceFile(),
                      call.place().line())),
              "the decorator "
                  + decorator.getBeanClass().getName()
                  + "."
                  + entry.getName()
                  + "() calls it on the delegate, which CDI does not intercept, so that call is"
                  + " synchronous",
              "Inject the bean into the decorator again, without @Delegate, and call that. Unless"
                  + " it is an EJB, the bean needs a normal scope, such as @ApplicationScoped");
        }
      }
    }
  }

  private static Set<String> implementedKeys(Class<?> decorator) {
    return SelfCallDetector.withSupertypes(decorator).stream()
        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
        .filter(method -> !Modifier.isAbstract(method.getModifiers()))
        .map(method -> Signature.of(method).key())
        .collect(Collectors.toSet());
  }

  /** The bean's methods that a decorator can have, by the key of each of their declarations. */
  private static Map<String, Method> businessMethods(Hierarchy hierarchy) {
    Map<String, Method> methods = new HashMap<>();
    for (Class<?> type : hierarchy.types()) {
      for (Method method : type.getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers())
            && !method.isSynthetic()
            && Stream.concat(Stream.of(method), hierarchy.relatives(method).stream())
                .anyMatch(declaration -> declaration.getDeclaringClass().isInterface())) {
          methods.put(Signature.of(method).key(), hierarchy.implementation(method));
        }
      }
    }
    return methods;
  }

  /** The field with {@code @Delegate}, or else those that a constructor or initialiser may fill. */
  private static Set<String> delegateFields(Decorator<?> decorator) {
    Member injected =
        decorator.getInjectionPoints().stream()
            .filter(point -> point.isDelegate())
            .findAny()
            .orElseThrow()
            .getMember();
    if (injected instanceof Field) {
      return Set.of(injected.getName());
    }
    Class<?> delegate = Reflection.rawType(decorator.getDelegateType());
    List<Field> candidates =
        Arrays.stream(injected.getDeclaringClass().getDeclaredFields())
            .filter(
                field -> field.getType() == delegate && !field.isAnnotationPresent(Inject.class))
            .toList();
    // With several, one may hold the injected bean that the warning advises.
    return candidates.size() == 1 ? Set.of(candidates.get(0).getName()) : Set.of();
  }

  /** The keys of a method and of those that call it on {@code this}, directly or not. */
  private static Set<String> leadingTo(Signature method, List<ThisCall> calls) {
    Set<String> keys = new HashSet<>(Set.of(method.key()));
    for (int before = 0; before < keys.size(); ) {
      before = keys.size();
      for (ThisCall call : calls) {
        if (keys.contains(call.callee().key())) {
          keys.add(call.caller().key());
        }
      }
    }
    return keys;
  }
}
