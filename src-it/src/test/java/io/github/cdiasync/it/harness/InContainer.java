package io.github.cdiasync.it.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Deploys the test class's package as one WAR, shared by the package's test classes, and runs the
 * tests inside it, with injection and an active request context.
 *
 * <p>A method that takes an {@link App} or the {@link Server} runs outside, in the test JVM. To add
 * settings, files or libraries to the WAR, put an {@link Assembly} in the package.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith({ServerExtension.class, InContainerExtension.class})
public @interface InContainer {
  /** Builds an archive to deploy in place of the package. An EAR's WAR must have the EAR's name. */
  Class<? extends Supplier<Archive>>[] archive() default {};
}
