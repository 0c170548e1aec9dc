package io.github.cdiasync.junit.internal;

import io.github.cdiasync.junit.AsyncTest;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstancePostProcessor;

/**
 * The steps that {@link AsyncTest} adds to a test's life. None depends on the annotations' order.
 */
public final class AsyncTestCallbacks
    implements TestInstancePostProcessor,
        BeforeEachCallback,
        BeforeTestExecutionCallback,
        AfterTestExecutionCallback,
        InvocationInterceptor {

  /** So that a method's own annotation is known before its container starts. */
  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public void postProcessTestInstance(Object test, ExtensionContext context) {
    Containers.joinSetUpIn(test, context);
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    Optional<TestSession> shared = Containers.rigOf(context);
    if (shared.isPresent()) {
      shared.get().beginTest(Options.of(context).orElseThrow());
    } else {
      // JUnit shows a nested class's extensions no outer instance until now.
      context
          .getRequiredTestInstances()
          .getAllInstances()
          .forEach(test -> Containers.joinSetUpIn(test, context));
    }
  }

  @Override
  public void beforeTestExecution(ExtensionContext context) {
    requireRig(context);
  }

  private static TestSession requireRig(ExtensionContext context) {
    return Containers.rigOf(context)
        .orElseThrow(
            () ->
                new ExtensionConfigurationException(
                    "@AsyncTest found no container to join. Add @EnableAutoWeld or @EnableWeld to"
                        + " the test class. If that has a @WeldSetup field or one instance for all its"
                        + " tests, put @AsyncTest on that class."));
  }

  /** There is a container at this point only if the tests share one. */
  @Override
  public void interceptBeforeAllMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    Optional<TestSession> shared = Containers.rigOf(context);
    if (shared.isPresent()) {
      shared.get().guard(method::proceed);
    } else {
      method.proceed();
    }
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    requireRig(context).guard(method::proceed);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    requireRig(context).guard(method::proceed);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    requireRig(context).guard(method::proceed);
  }

  @Override
  public <T> T interceptTestFactoryMethod(
      Invocation<T> method, ReflectiveInvocationContext<Method> details, ExtensionContext context)
      throws Throwable {
    List<T> result = new ArrayList<>();
    requireRig(context).guard(() -> result.add(method.proceed()));
    return result.get(0);
  }

  /** A dynamic test gets the blame for its own calls. */
  @Override
  public void interceptDynamicTest(
      Invocation<Void> test, DynamicTestInvocationContext details, ExtensionContext context)
      throws Throwable {
    guardAndSettle(requireRig(context), test);
  }

  /** Comes before the {@code @AfterEach} methods, which may take away what the calls need. */
  @Override
  public void afterTestExecution(ExtensionContext context) {
    Containers.rigOf(context).ifPresent(session -> session.settle(context.getExecutionException()));
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    Optional<TestSession> session = Containers.rigOf(context);
    if (session.isPresent()) {
      guardAndSettle(session.get(), method);
    } else {
      method.proceed();
    }
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<Void> method,
      ReflectiveInvocationContext<Method> details,
      ExtensionContext context)
      throws Throwable {
    Optional<TestSession> shared = Containers.rigOf(context);
    if (shared.isPresent()) {
      // The class's mode and timeout, not those of whichever test ran last.
      Options.of(context).ifPresent(shared.get()::beginTest);
      guardAndSettle(shared.get(), method);
    } else {
      method.proceed();
    }
  }

  private static void guardAndSettle(TestSession session, Invocation<Void> code) throws Throwable {
    try {
      session.guard(code::proceed);
    } catch (Throwable failure) {
      session.settle(Optional.of(failure));
      throw failure;
    }
    session.settle(Optional.empty());
  }
}
