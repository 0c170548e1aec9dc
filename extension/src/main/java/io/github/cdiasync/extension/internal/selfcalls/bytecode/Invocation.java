package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Kind;
import io.github.cdiasync.extension.internal.selfcalls.woven.WovenCalls;
import java.lang.invoke.LambdaMetafactory;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The method that an instruction leads to, be it a call, a lambda or a method reference.
 *
 * @param operands how many values it takes from the stack; they become the method's receiver, if it
 *     has one, and its first parameters
 * @param kind what sort of call it is if the first operand is {@code this}; null with no receiver
 */
record Invocation(String owner, Signature method, int operands, @Nullable Kind kind) {
  private static final String LAMBDAS = Type.getInternalName(LambdaMetafactory.class);
  private static final String WOVEN = Type.getInternalName(WovenCalls.class);

  /** Null for an instruction that leads to no known method. */
  static @Nullable Invocation of(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      Kind kind =
          switch (call.getOpcode()) {
            case Opcodes.INVOKESTATIC -> null;
            case Opcodes.INVOKESPECIAL -> Kind.SUPER;
            default -> Kind.PLAIN;
          };
      int operands = Type.getArgumentCount(call.desc) + (kind == null ? 0 : 1);
      return new Invocation(call.owner, new Signature(call.name, call.desc), operands, kind);
    }
    if (instruction instanceof InvokeDynamicInsnNode site) {
      if (site.bsm.getOwner().equals(WOVEN)) {
        return through(site, (Handle) site.bsmArgs[0], Kind.WOVEN);
      }
      if (site.bsm.getOwner().equals(LAMBDAS)) {
        Handle body = (Handle) site.bsmArgs[1];
        return through(site, body, kindOfReference(site, body));
      }
    }
    return null;
  }

  private static Invocation through(
      InvokeDynamicInsnNode site, Handle target, @Nullable Kind kind) {
    Signature method = new Signature(target.getName(), target.getDesc());
    // The operands of Task::new start at the constructor's second slot, which is not followed.
    boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    int operands = constructs ? 0 : Type.getArgumentCount(site.desc);
    return new Invocation(target.getOwner(), method, operands, kind);
  }

  private static @Nullable Kind kindOfReference(InvokeDynamicInsnNode site, Handle body) {
    boolean serializable =
        site.bsmArgs.length > 3
            && site.bsmArgs[3] instanceof Integer flags
            && (flags & LambdaMetafactory.FLAG_SERIALIZABLE) != 0;
    return switch (body.getTag()) {
      case Opcodes.H_INVOKEVIRTUAL, Opcodes.H_INVOKEINTERFACE ->
          serializable ? Kind.SERIALIZABLE_REFERENCE : Kind.REFERENCE;
      case Opcodes.H_INVOKESPECIAL -> Kind.SUPER;
      default -> null;
    };
  }
}
