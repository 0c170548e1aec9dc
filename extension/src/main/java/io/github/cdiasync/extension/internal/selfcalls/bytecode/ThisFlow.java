package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import static io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisInterpreter.THIS;
import static io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisInterpreter.fieldId;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Kind;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Place;
import io.github.cdiasync.extension.internal.support.Kotlin;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Follows {@code this} through a whole {@link Nest}, and lists the calls made on it.
 *
 * <p>It starts as the receiver of the host's instance methods and in inner classes' outer fields.
 * From there it spreads to each parameter and each final field in the nest that it is handed to,
 * until nothing changes. That one rule covers lambdas, captured variables, accessors and helpers,
 * whichever compiler made them. Other fields are not followed: injection may overwrite them. A
 * Kotlin function reference keeps its receiver in a field of its superclass, which is followed
 * last.
 */
final class ThisFlow {
  private final Map<MethodId, Body> bodies = new LinkedHashMap<>();
  private final Set<String> finalFields = new HashSet<>();
  private final Set<String> fieldsHoldingThis = new HashSet<>();
  private final Set<Body> stale = new LinkedHashSet<>();
  private final Set<String> kotlinReceivers = new HashSet<>();

  ThisFlow(String host, List<ClassNode> classes) {
    for (ClassNode type : classes) {
      for (FieldNode field : type.fields) {
        if ((field.access & Opcodes.ACC_FINAL) != 0) {
          finalFields.add(fieldId(type.name, field.name));
        }
        if (field.name.startsWith("this$") && field.desc.equals('L' + host + ';')) {
          fieldsHoldingThis.add(fieldId(type.name, field.name));
        }
      }
      for (MethodNode method : type.methods) {
        Body body = new Body(type, method);
        body.slotsHoldingThis.set(0, type.name.equals(host) && !body.is(Opcodes.ACC_STATIC));
        bodies.put(new MethodId(type.name, body.signature), body);
        if (Kotlin.isFunctionReference(type) && type.outerMethod != null) {
          Signature around = new Signature(type.outerMethod, type.outerMethodDesc);
          body.madeFor = bodies.get(new MethodId(type.outerClass, around));
        }
      }
    }
  }

  /** Follows the object in the given fields in place of {@code this}. */
  ThisFlow following(Set<String> fieldIds) {
    bodies.values().forEach(body -> body.slotsHoldingThis.clear());
    fieldsHoldingThis.clear();
    fieldsHoldingThis.addAll(fieldIds);
    return this;
  }

  List<ThisCall> calls() throws AnalyzerException {
    spread();
    Set<Place> direct = new HashSet<>();
    bodies.values().forEach(body -> body.found.forEach(found -> direct.add(found.place)));
    while (fieldsHoldingThis.addAll(kotlinReceivers)) {
      spread();
    }
    List<ThisCall> calls = new ArrayList<>();
    for (Body body : bodies.values()) {
      for (Found found : body.found) {
        calls.add(
            new ThisCall(
                found.place,
                body.asWritten(),
                found.callee,
                found.kind,
                !direct.contains(found.place)));
      }
    }
    return List.copyOf(calls);
  }

  private void spread() throws AnalyzerException {
    stale.addAll(bodies.values());
    while (!stale.isEmpty()) {
      Body next = stale.iterator().next();
      stale.remove(next);
      analyze(next);
    }
  }

  private void analyze(Body body) throws AnalyzerException {
    Frame<BasicValue>[] frames =
        new Analyzer<>(new ThisInterpreter(body.slotsHoldingThis, fieldsHoldingThis))
            .analyze(body.type.name, body.method);
    body.found.clear();
    int line = -1;
    int ordinal = 0;
    for (int index = 0; index < frames.length; index++) {
      AbstractInsnNode instruction = body.method.instructions.get(index);
      Frame<BasicValue> frame = frames[index]; // null where the code is unreachable
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (instruction instanceof FieldInsnNode field && frame != null) {
        followStore(field, frame);
      } else if (instruction instanceof MethodInsnNode
          || instruction instanceof InvokeDynamicInsnNode) {
        Invocation invocation = Invocation.of(instruction);
        if (invocation != null && frame != null) {
          Place place =
              new Place(body.type.name, body.signature, ordinal, body.type.sourceFile, line);
          followCall(body, place, invocation, frame);
        }
        ordinal++;
      }
    }
  }

  private void followStore(FieldInsnNode field, Frame<BasicValue> frame) {
    if (field.getOpcode() == Opcodes.PUTFIELD && frame.getStack(frame.getStackSize() - 1) == THIS) {
      String id = fieldId(field.owner, field.name);
      if (finalFields.contains(id) && fieldsHoldingThis.add(id)) {
        stale.addAll(bodies.values());
      }
    }
  }

  private void followCall(Body body, Place place, Invocation call, Frame<BasicValue> frame) {
    int first = frame.getStackSize() - call.operands();
    if (body.isKotlinOverload) {
      // It is final, so its this is whatever its caller had: the client proxy, for one.
      if (call.method().name().equals(body.method.name + Kotlin.DEFAULTS)) {
        String written = Kotlin.descriptorBehind(call.method().descriptor());
        body.found.add(new Found(place, new Signature(body.method.name, written), Kind.BRIDGE));
      }
      return;
    }
    if (Kotlin.isFunctionReference(body.type) && call.owner().equals(body.type.superName)) {
      for (int operand = first; operand < frame.getStackSize(); operand++) {
        if (frame.getStack(operand) == THIS) {
          kotlinReceivers.add(fieldId(body.type.name, Kotlin.RECEIVER));
        }
      }
    }
    Body target = bodies.get(new MethodId(call.owner(), call.method()));
    if (target != null) {
      target.noteUseBy(body);
      for (int operand = 0, slot = 0; operand < call.operands(); operand++) {
        BasicValue value = frame.getStack(first + operand);
        if (value == THIS && !target.slotsHoldingThis.get(slot)) {
          target.slotsHoldingThis.set(slot);
          stale.add(target);
        }
        slot += value.getSize();
      }
    }
    Kind kind = call.kind();
    if (kind == null || call.operands() == 0 || frame.getStack(first) != THIS) {
      return;
    }
    if (target != null && target.is(Opcodes.ACC_PRIVATE)) {
      if (target.isCompilerMade()) {
        return; // makes a lambda, and calls nothing yet
      }
      kind = Kind.PRIVATE;
    }
    body.found.add(
        new Found(place, call.method(), body.is(Opcodes.ACC_BRIDGE) ? Kind.BRIDGE : kind));
  }

  private record MethodId(String owner, Signature signature) {}

  private record Found(Place place, Signature callee, Kind kind) {}

  /** One method, and what is known of it so far. */
  private static final class Body {
    final ClassNode type;
    final MethodNode method;
    final Signature signature;
    final boolean isKotlinOverload;
    final BitSet slotsHoldingThis = new BitSet();
    final List<Found> found = new ArrayList<>();
    private @Nullable Body madeFor;

    Body(ClassNode type, MethodNode method) {
      this.type = type;
      this.method = method;
      this.signature = new Signature(method.name, method.desc);
      this.isKotlinOverload = Kotlin.isGeneratedOverload(type, method);
    }

    boolean is(int flag) {
      return (method.access & flag) != 0;
    }

    boolean isCompilerMade() {
      return is(Opcodes.ACC_SYNTHETIC) && !is(Opcodes.ACC_BRIDGE);
    }

    void noteUseBy(Body user) {
      if (madeFor == null
          && isCompilerMade()
          && user.root() != this
          && !user.method.name.equals("$deserializeLambda$")) {
        madeFor = user;
      }
    }

    /** The method in the source that this one was compiled from. */
    Signature asWritten() {
      return root().signature;
    }

    private Body root() {
      return madeFor == null ? this : madeFor.root();
    }
  }
}
