package io.github.cdiasync.it.quarkus;

import io.quarkus.bootstrap.BootstrapException;
import io.quarkus.bootstrap.app.CuratedApplication;
import io.quarkus.bootstrap.app.QuarkusBootstrap;
import io.quarkus.bootstrap.model.ApplicationModel;
import io.quarkus.fs.util.ZipUtils;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Builds an unpacked WAR as the Maven plugin of Quarkus would build a project. */
final class Builder {
  private static final String SETTINGS =
      """
      quarkus.banner.enabled=false
      quarkus.datasource.jdbc.url=jdbc:h2:mem:default
      # Tests look beans up by their type.
      quarkus.arc.remove-unused-beans=none
      """;

  /** The suite's own jars, which have no version, and the libraries that this module lacks. */
  private static final Pattern UNPACKED = Pattern.compile("\\D*|.*(opentelemetry|postgresql).*");

  private final Path module;
  private final Path wars;
  private ApplicationModel dependencies;

  Builder(Path module, Path wars) {
    this.module = module;
    this.wars = wars;
  }

  /** Returns the jar to run. */
  synchronized Path build(String name) throws IOException, BootstrapException {
    Path war = wars.resolve(name);
    try (CuratedApplication application =
        QuarkusBootstrap.builder()
            .setMode(QuarkusBootstrap.Mode.PROD)
            .setApplicationRoot(gatherClasses(war.resolve("WEB-INF")))
            .setProjectRoot(module)
            .setLocalProjectDiscovery(true)
            .setExistingModel(dependencies)
            .setBaseName(name)
            .setTargetDirectory(Files.createDirectory(war.resolve("target")))
            .build()
            .bootstrap()) {
      dependencies = application.getApplicationModel();
      return application.createAugmentor().createProductionApplication().getJar().getPath();
    }
  }

  private Path gatherClasses(Path webInf) throws IOException {
    Path classes = webInf.resolve("classes");
    try (Stream<Path> jars = Files.list(webInf.resolve("lib"))) {
      for (Path jar :
          jars.filter(file -> UNPACKED.matcher(file.getFileName().toString()).matches()).toList()) {
        ZipUtils.unzip(jar, classes);
      }
    }
    for (Class<?> own : List.of(ProbeMain.class, TestsAsBeans.class)) {
      String file = own.getName().replace('.', '/') + ".class";
      Files.createDirectories(classes.resolve(file).getParent());
      Files.copy(module.resolve("target/test-classes").resolve(file), classes.resolve(file));
    }
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(BuildCompatibleExtension.class.getName()), TestsAsBeans.class.getName());
    Files.writeString(classes.resolve("application.properties"), SETTINGS);
    return classes;
  }
}
