package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Follows {@code this} through one method: its locals, casts, branches and field reads. */
final class ThisInterpreter extends BasicInterpreter {

  /** A value that is {@code this} on at least one path. */
  static final BasicValue THIS = new BasicValue(Type.getObjectType("this"));

  private final BitSet parameters;
  private final Set<String> fields;

  /** Takes the parameter slots, and the {@linkplain #fieldId fields}, that hold {@code this}. */
  ThisInterpreter(BitSet parameters, Set<String> fields) {
    super(Opcodes.ASM9);
    this.parameters = parameters;
    this.fields = fields;
  }

  static String fieldId(String owner, String name) {
    return owner + '.' + name;
  }

  @Override
  public BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return parameters.get(local) ? THIS : super.newParameterValue(isInstanceMethod, local, type);
  }

  @Override
  public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    if (instruction.getOpcode() == Opcodes.CHECKCAST) {
      return value;
    }
    if (instruction.getOpcode() == Opcodes.GETFIELD
        && instruction instanceof FieldInsnNode field
        && fields.contains(fieldId(field.owner, field.name))) {
      return THIS;
    }
    return super.unaryOperation(instruction, value);
  }

  @Override
  public BasicValue merge(BasicValue one, BasicValue other) {
    boolean references = one.isReference() && other.isReference();
    return references && (one == THIS || other == THIS) ? THIS : super.merge(one, other);
  }
}
