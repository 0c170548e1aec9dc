package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.extension.internal.support.ClassFiles;
import java.lang.reflect.Method;
import java.util.Optional;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** A place in the source code. */
sealed interface Location {
  /** The place as a stack trace would show it, which an IDE turns into a link. */
  StackTraceElement frame();

  /** A place that is known already. */
  record Known(StackTraceElement frame) implements Location {}

  /** The first line of a method's body. Finding it reads the class file. */
  record StartOf(Method method) implements Location {
    private static final int UNKNOWN_LINE = -1;

    @Override
    public StackTraceElement frame() {
      Class<?> declarer = method.getDeclaringClass();
      Optional<ClassNode> file = ClassFiles.parse(declarer);
      return new StackTraceElement(
          declarer.getName(),
          method.getName(),
          file.map(type -> type.sourceFile).orElse(null),
          file.flatMap(type -> ClassFiles.code(type, method))
              .map(StartOf::firstLine)
              .orElse(UNKNOWN_LINE));
    }

    private static int firstLine(MethodNode code) {
      for (AbstractInsnNode instruction : code.instructions) {
        if (instruction instanceof LineNumberNode number) {
          return number.line;
        }
      }
      return UNKNOWN_LINE;
    }
  }
}
