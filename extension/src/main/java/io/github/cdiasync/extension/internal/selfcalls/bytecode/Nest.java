package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import io.github.cdiasync.extension.internal.support.ClassFiles;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * A class and the classes declared inside it: all the code that can name its {@code this}.
 *
 * <p>Reading one looks only at constant pools. The code is parsed when its calls are first asked
 * for, which for most beans is never. Not safe for use by several threads.
 */
public final class Nest {
  private static final int CONSTANT_CLASS = 7;
  private static final int CONSTANT_NAME_AND_TYPE = 12;

  private final String host;
  private final List<ClassReader> classes = new ArrayList<>();
  private final Set<String> mentionedMembers = new HashSet<>();
  private @Nullable List<ThisCall> calls;

  private Nest(String host) {
    this.host = host;
  }

  /**
   * Reads a class and those inside it. A class that has no class file counts as empty.
   *
   * @throws IOException if a class file cannot be read or is malformed
   */
  public static Nest read(String internalName, ClassFileSource source) throws IOException {
    Nest nest = new Nest(internalName);
    Set<String> seen = new HashSet<>(Set.of(internalName));
    Deque<String> unread = new ArrayDeque<>(seen);
    while (!unread.isEmpty()) {
      String name = unread.remove();
      byte[] classFile = source.read(name);
      if (classFile != null) {
        try {
          nest.add(ClassFiles.reader(classFile)).stream().filter(seen::add).forEach(unread::add);
        } catch (RuntimeException e) {
          throw new IOException("The class file of " + name + " is malformed", e);
        }
      }
    }
    return nest;
  }

  /** Whether the code uses a member with one of these names. If not, it calls no such method. */
  public boolean mentionsAny(Set<String> names) {
    return !Collections.disjoint(mentionedMembers, names);
  }

  /**
   * Every call on the outermost class's {@code this}, in the order of the class files.
   *
   * @throws IOException if the code is malformed
   */
  public List<ThisCall> calls() throws IOException {
    if (calls == null) {
      calls = analyze(flow -> flow);
    }
    return calls;
  }

  /**
   * Every call on the object that one of the outermost class's named fields holds.
   *
   * @throws IOException if the code is malformed
   */
  public List<ThisCall> callsOnFields(Set<String> names) throws IOException {
    Set<String> ids = new HashSet<>();
    names.forEach(name -> ids.add(ThisInterpreter.fieldId(host, name)));
    return analyze(flow -> flow.following(ids));
  }

  private List<ThisCall> analyze(Function<ThisFlow, ThisFlow> setUp) throws IOException {
    try {
      List<ClassNode> nodes = new ArrayList<>();
      for (ClassReader reader : classes) {
        ClassNode node = new ClassNode();
        reader.accept(node, ClassReader.SKIP_FRAMES);
        nodes.add(node);
      }
      return setUp.apply(new ThisFlow(host, nodes)).calls();
    } catch (AnalyzerException | RuntimeException | AssertionError e) { // ASM throws all three
      throw new IOException("The code of " + host + " is malformed", e);
    }
  }

  /** Adds one class, and returns the nested classes that it names. */
  private List<String> add(ClassReader reader) {
    classes.add(reader);
    List<String> nested = new ArrayList<>();
    String prefix = host + '$';
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int item = 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      int tag = offset == 0 ? 0 : reader.readByte(offset - 1); // 0: the upper half of a long
      if (tag == CONSTANT_NAME_AND_TYPE) {
        mentionedMembers.add(reader.readUTF8(offset, buffer));
      } else if (tag == CONSTANT_CLASS && reader.readUTF8(offset, buffer).startsWith(prefix)) {
        nested.add(reader.readUTF8(offset, buffer));
      }
    }
    return nested;
  }
}
