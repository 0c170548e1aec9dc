package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;

/** A method's name and descriptor, as a class file has them. */
public record Signature(String name, String descriptor) {

  /** The signature of a loaded method. */
  public static Signature of(Method method) {
    MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    return new Signature(method.getName(), type.toMethodDescriptorString());
  }

  /** The name and parameter types, which an override shares even if it narrows the return type. */
  public String key() {
    return name + descriptor.substring(0, descriptor.indexOf(')') + 1);
  }
}
