package io.github.cdiasync.extension.internal.support;

import io.github.cdiasync.internal.text.Log;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Reads class files, for what reflection does not tell. */
public final class ClassFiles {
  private static final int MAJOR_VERSION_OFFSET = 6;

  private ClassFiles() {}

  /** The class file of that internal name as the neighbour's loader finds it, or null. */
  public static byte @Nullable [] bytes(Class<?> neighbour, String internalName)
      throws IOException {
    try (InputStream in = neighbour.getResourceAsStream('/' + internalName + ".class")) {
      return in == null ? null : in.readAllBytes();
    }
  }

  /**
   * ASM refuses a version newer than itself, though the format seldom changes. Passing every file
   * off as Java 17's keeps this working on a JDK released after this library.
   */
  public static ClassReader reader(byte[] classFile) {
    byte[] copy = classFile.clone();
    copy[MAJOR_VERSION_OFFSET] = 0;
    copy[MAJOR_VERSION_OFFSET + 1] = Opcodes.V17;
    return new ClassReader(copy);
  }

  /** Parses a whole class, which is slow. Empty if its file is missing or cannot be read. */
  public static Optional<ClassNode> parse(Class<?> type) {
    try {
      byte[] classFile = bytes(type, Type.getInternalName(type));
      if (classFile == null) {
        return Optional.empty();
      }
      ClassNode node = new ClassNode();
      reader(classFile).accept(node, ClassReader.SKIP_FRAMES);
      return Optional.of(node);
    } catch (IOException | RuntimeException unreadable) {
      Log.debug("Cannot read the class file of " + type.getName(), unreadable);
      return Optional.empty();
    }
  }

  /** The code of a method, in the parsed class that declares it. */
  public static Optional<MethodNode> code(ClassNode declarer, Method method) {
    String descriptor = Type.getMethodDescriptor(method);
    return declarer.methods.stream()
        .filter(node -> node.name.equals(method.getName()) && node.desc.equals(descriptor))
        .findFirst();
  }
}
