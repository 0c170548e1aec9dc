package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import org.jspecify.annotations.Nullable;

/**
 * One instruction that calls a method, any method, on what may be {@code this}.
 *
 * @param place where the instruction is
 * @param caller the method that the programmer wrote it in: for a lambda, the one around it
 * @param callee the method called
 * @param kind how it is called
 * @param byKotlinReference whether {@code this} gets there only through Kotlin's {@code this::m}
 */
public record ThisCall(
    Place place, Signature caller, Signature callee, Kind kind, boolean byKotlinReference) {

  /**
   * Where an instruction is.
   *
   * @param className the internal name of the class, which may be an inner class
   * @param method the method that holds the instruction, which may be the compiler's
   * @param ordinal how many invoke instructions come before it in that method
   * @param sourceFile the file's name, if the class was compiled with it
   * @param line the line in that file, or -1
   */
  public record Place(
      String className, Signature method, int ordinal, @Nullable String sourceFile, int line) {}

  /** How a method is called. */
  public enum Kind {
    /** {@code this.m()}. */
    PLAIN,
    /** {@code this::m}. */
    REFERENCE,
    /** {@code this::m} as a serializable object, whose serial form names {@code m}. */
    SERIALIZABLE_REFERENCE,
    /** Was plain or a reference until the weaver rewrote it. */
    WOVEN,
    /** {@code super.m()}. */
    SUPER,
    /** A call of a private method, which nothing overrides. */
    PRIVATE,
    /** The compiler's call from a bridge method, or from a Kotlin overload, to the real one. */
    BRIDGE
  }
}
