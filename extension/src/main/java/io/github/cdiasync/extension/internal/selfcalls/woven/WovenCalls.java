package io.github.cdiasync.extension.internal.selfcalls.woven;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import io.github.cdiasync.extension.internal.support.Wrapper;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Where a woven call on {@code this} leads.
 *
 * <p>In Weld, {@code this} is an instance of the intercepting subclass. That skips its interceptors
 * while the thread is inside a call on the same instance, and a call through any client proxy
 * counts as leaving it. So a woven call steps through the proxy of the {@link Reentry} and there
 * makes the very same call, which the container then treats as one from outside. Where {@code this}
 * is a plain instance, as in OpenWebBeans, the call is made on its {@link Wrapper}.
 *
 * <p>The weaver turns the call into an {@code invokedynamic} that {@link #link} links, and gives
 * the class a {@link LinkField}. The extension fills that with a {@link BeanLink}, which knows the
 * methods that are asynchronous in this deployment. For any other method, and on an object that the
 * container did not make, the call stays as it was written.
 *
 * <p>Users' class files hold this class's name, the signature of {@code link} and the field's name.
 * None of them can change.
 */
public final class WovenCalls {
  private WovenCalls() {}

  /**
   * The bootstrap method of a woven call.
   *
   * @param caller the woven class; unused
   * @param name the name of the method called
   * @param type its type, with the receiver as the first parameter
   * @param method the call as it was written
   */
  public static CallSite link(
      MethodHandles.Lookup caller, String name, MethodType type, MethodHandle method)
      throws ReflectiveOperationException {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle plain = method.asFixedArity().asType(type);
    String descriptor = type.dropParameterTypes(0, 1).toMethodDescriptorString();
    String key = new Signature(name, descriptor).key();

    MethodHandle test =
        lookup
            .findStatic(
                WovenCalls.class,
                "isAsynchronous",
                methodType(boolean.class, String.class, Object.class))
            .bindTo(key)
            .asType(methodType(boolean.class, type.parameterType(0)));
    MethodHandle fromOutside =
        lookup
            .findStatic(
                WovenCalls.class,
                "callFromOutside",
                methodType(Object.class, MethodHandle.class, Object[].class))
            .bindTo(plain.asType(type.generic()).asSpreader(Object[].class, type.parameterCount()))
            .asCollector(Object[].class, type.parameterCount())
            .asType(type);
    return new ConstantCallSite(MethodHandles.guardWithTest(test, fromOutside, plain));
  }

  static boolean isAsynchronous(String key, @Nullable Object receiver) {
    if (receiver == null) {
      return false;
    }
    BeanLink link = LinkField.read(receiver);
    if (link == null && receiver.getClass().isSynthetic()) { // The container's subclass.
      LinkField.noteEarlyCall(receiver, key);
    }
    return link != null && link.asynchronousKeys().contains(key);
  }

  static @Nullable Object callFromOutside(MethodHandle call, Object[] receiverAndArguments)
      throws Throwable {
    BeanLink link = requireNonNull(LinkField.read(receiverAndArguments[0]));
    Wrapper wrapper = link.wrapper();
    if (wrapper != null) {
      receiverAndArguments[0] = wrapper.proxy();
    }
    return link.reentry().pass(call, receiverAndArguments);
  }
}
