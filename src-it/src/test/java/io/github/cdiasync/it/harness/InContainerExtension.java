package io.github.cdiasync.it.harness;

import io.github.cdiasync.it.harness.probe.TestMethod;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;

/** Sends each test, with its set-up and tear-down methods, into its package's WAR. */
final class InContainerExtension implements InvocationInterceptor, ParameterResolver {
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == App.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    try {
      return Session.of(context).appOf(context.getRequiredTestClass());
    } catch (Exception e) {
      throw new ParameterResolutionException("The package's WAR was not deployed", e);
    }
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> test,
      ExtensionContext context)
      throws Throwable {
    if (runsOutside(test.getExecutable())) {
      invocation.proceed();
      return;
    }
    invocation.skip();
    Class<?> type = context.getRequiredTestClass();
    var before =
        AnnotationSupport.findAnnotatedMethods(
            type, BeforeEach.class, HierarchyTraversalMode.TOP_DOWN);
    var after =
        AnnotationSupport.findAnnotatedMethods(
            type, AfterEach.class, HierarchyTraversalMode.BOTTOM_UP);
    Session.of(context)
        .appOf(type)
        .execute(
            new TestMethod(
                type,
                inside(before),
                TestMethod.Step.of(test.getExecutable(), new ArrayList<>(test.getArguments())),
                inside(after)));
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> test,
      ExtensionContext context)
      throws Throwable {
    interceptTestMethod(invocation, test, context);
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    if (runsOutside(method.getExecutable())) {
      invocation.proceed();
    } else {
      invocation.skip();
    }
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    interceptBeforeEachMethod(invocation, method, context);
  }

  private static List<TestMethod.Step> inside(List<Method> methods) {
    return methods.stream()
        .filter(method -> !runsOutside(method))
        .map(method -> TestMethod.Step.of(method, List.of()))
        .toList();
  }

  private static boolean runsOutside(Method method) {
    return Stream.of(method.getParameterTypes())
        .anyMatch(type -> type == App.class || type == Server.class);
  }
}
