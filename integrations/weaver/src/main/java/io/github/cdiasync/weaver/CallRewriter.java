package io.github.cdiasync.weaver;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Place;
import io.github.cdiasync.extension.internal.selfcalls.woven.WovenCalls;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.field.FieldList;
import net.bytebuddy.description.method.MethodList;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns the given calls of one class into {@code invokedynamic} instructions that {@link
 * WovenCalls} links. Each takes and leaves on the stack what the call did, so frames, locals and
 * line numbers stay as they are. A method reference is pointed at a new private method, a relay,
 * which holds such an instruction.
 */
final class CallRewriter extends AsmVisitorWrapper.AbstractBase {
  private static final Handle BOOTSTRAP =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(WovenCalls.class),
          "link",
          MethodType.methodType(
                  CallSite.class,
                  MethodHandles.Lookup.class,
                  String.class,
                  MethodType.class,
                  MethodHandle.class)
              .toMethodDescriptorString(),
          false);

  private final Set<Place> places;

  CallRewriter(Set<Place> places) {
    this.places = places;
  }

  @Override
  public ClassVisitor wrap(
      TypeDescription type,
      ClassVisitor next,
      Implementation.Context context,
      TypePool typePool,
      FieldList<FieldDescription.InDefinedShape> fields,
      MethodList<?> methods,
      int writerFlags,
      int readerFlags) {
    return new ClassRewriter(type, next);
  }

  private static void writeWovenCall(MethodVisitor code, Type receiver, Handle callee) {
    code.visitInvokeDynamicInsn(
        callee.getName(), withReceiver(receiver, callee), BOOTSTRAP, callee);
  }

  private static String withReceiver(Type receiver, Handle callee) {
    return '(' + receiver.getDescriptor() + callee.getDesc().substring(1);
  }

  private record Relay(String name, Type receiver, Handle callee, int line) {

    String descriptor() {
      return withReceiver(receiver, callee);
    }

    void writeTo(ClassVisitor type) {
      int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
      MethodVisitor code = type.visitMethod(access, name, descriptor(), null, null);
      code.visitCode();
      if (line >= 0) {
        Label start = new Label();
        code.visitLabel(start);
        code.visitLineNumber(line, start);
      }
      int slots = 0;
      for (Type parameter : Type.getArgumentTypes(descriptor())) {
        code.visitVarInsn(parameter.getOpcode(Opcodes.ILOAD), slots);
        slots += parameter.getSize();
      }
      writeWovenCall(code, receiver, callee);
      Type result = Type.getReturnType(descriptor());
      code.visitInsn(result.getOpcode(Opcodes.IRETURN));
      code.visitMaxs(Math.max(slots, result.getSize()), slots);
      code.visitEnd();
    }
  }

  private final class ClassRewriter extends ClassVisitor {
    private final TypeDescription type;
    private final Set<String> methodNames = new HashSet<>();
    private final List<Relay> relays = new ArrayList<>();

    ClassRewriter(TypeDescription type, ClassVisitor next) {
      super(OpenedClassReader.ASM_API, next);
      this.type = type;
      type.getDeclaredMethods().forEach(method -> methodNames.add(method.getName()));
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      Map<Integer, Place> byOrdinal = new HashMap<>();
      for (Place place : places) {
        if (place.method().equals(new Signature(name, descriptor))) {
          byOrdinal.put(place.ordinal(), place);
        }
      }
      return byOrdinal.isEmpty() ? next : new MethodRewriter(byOrdinal, next);
    }

    @Override
    public void visitEnd() {
      relays.forEach(relay -> relay.writeTo(cv));
      super.visitEnd();
    }

    private Handle addRelay(Type receiver, Handle callee, int line) {
      String prefix = "cdiasync$" + callee.getName() + '$';
      int number = 0;
      while (!methodNames.add(prefix + number)) {
        number++;
      }
      Relay relay = new Relay(prefix + number, receiver, callee, line);
      relays.add(relay);
      return new Handle(
          Opcodes.H_INVOKESTATIC,
          type.getInternalName(),
          relay.name(),
          relay.descriptor(),
          type.isInterface());
    }

    private final class MethodRewriter extends MethodVisitor {
      private final Map<Integer, Place> byOrdinal;
      private int ordinal;

      MethodRewriter(Map<Integer, Place> byOrdinal, MethodVisitor next) {
        super(OpenedClassReader.ASM_API, next);
        this.byOrdinal = byOrdinal;
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (byOrdinal.containsKey(ordinal++)) {
          int tag = isInterface ? Opcodes.H_INVOKEINTERFACE : Opcodes.H_INVOKEVIRTUAL;
          Handle callee = new Handle(tag, owner, name, descriptor, isInterface);
          writeWovenCall(mv, Type.getObjectType(owner), callee);
        } else {
          super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }
      }

      @Override
      public void visitInvokeDynamicInsn(
          String name, String descriptor, Handle bootstrap, Object... arguments) {
        Place reference = byOrdinal.get(ordinal++);
        Object[] rewritten = arguments.clone();
        if (reference != null) {
          Type receiver = Type.getArgumentTypes(descriptor)[0];
          rewritten[1] = addRelay(receiver, (Handle) arguments[1], reference.line());
        }
        super.visitInvokeDynamicInsn(name, descriptor, bootstrap, rewritten);
      }
    }
  }
}
