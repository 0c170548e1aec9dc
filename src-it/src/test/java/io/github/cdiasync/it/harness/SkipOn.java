package io.github.cdiasync.it.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/** Like {@link Needs}, for what is peculiar to a product. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(PlatformCondition.class)
@Repeatable(SkipOn.Several.class)
public @interface SkipOn {
  Platform[] value();

  String because();

  /** For platforms with different reasons. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @ExtendWith(PlatformCondition.class)
  @interface Several {
    SkipOn[] value();
  }
}
