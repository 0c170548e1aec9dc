package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where class files come from: a class loader at deployment, the build's folders when weaving. */
@FunctionalInterface
public interface ClassFileSource {

  /** The class file of {@code com/example/Mailer}, say, or null if there is none. */
  byte @Nullable [] read(String internalName) throws IOException;
}
