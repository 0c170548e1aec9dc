package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.bootstrap.Deployment;
import io.github.cdiasync.extension.internal.bootstrap.Interceptors;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.transactions.CommitOnReturn;
import io.github.cdiasync.extension.internal.transactions.InOwnTransaction;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.quarkus.internal.AsyncRecorder;
import io.github.cdiasync.quarkus.internal.BuildResult;
import io.github.cdiasync.quarkus.internal.Lifecycle;
import io.github.cdiasync.quarkus.internal.Reflected;
import io.github.cdiasync.quarkus.internal.Resources;
import io.quarkus.arc.deployment.AdditionalBeanBuildItem;
import io.quarkus.arc.deployment.AnnotationsTransformerBuildItem;
import io.quarkus.arc.deployment.BeanArchiveIndexBuildItem;
import io.quarkus.arc.deployment.BeanContainerBuildItem;
import io.quarkus.arc.deployment.BeanDiscoveryFinishedBuildItem;
import io.quarkus.arc.deployment.BeanRegistrationPhaseBuildItem;
import io.quarkus.arc.deployment.ResourceAnnotationBuildItem;
import io.quarkus.arc.deployment.SynthesisFinishedBuildItem;
import io.quarkus.arc.deployment.SyntheticBeanBuildItem;
import io.quarkus.arc.deployment.UnremovableBeanBuildItem;
import io.quarkus.arc.deployment.ValidationPhaseBuildItem.ValidationErrorBuildItem;
import io.quarkus.arc.processor.BeanInfo;
import io.quarkus.arc.processor.BeanResolver;
import io.quarkus.arc.processor.DecoratorInfo;
import io.quarkus.arc.processor.DotNames;
import io.quarkus.arc.processor.ObserverInfo;
import io.quarkus.bootstrap.classloading.QuarkusClassLoader;
import io.quarkus.deployment.Capabilities;
import io.quarkus.deployment.Capability;
import io.quarkus.deployment.annotations.BuildProducer;
import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.annotations.ExecutionTime;
import io.quarkus.deployment.annotations.Record;
import io.quarkus.deployment.builditem.FeatureBuildItem;
import io.quarkus.deployment.builditem.HotDeploymentWatchedFileBuildItem;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;

/** The steps of a {@link Deployment} up to its checks, as build steps: scan, model, check. */
public class AsyncProcessor {
  private static final Pattern FRAMEWORK =
      Pattern.compile("(java|jakarta|io\\.quarkus|io\\.smallrye)\\..*");

  /** The bean of each module, with a class of the library that it needs. */
  private static final Map<String, String> MONITORING =
      Map.of(
          "io.github.cdiasync.micrometer.CallMeters", "io.micrometer.core.instrument.MeterRegistry",
          "io.github.cdiasync.opentelemetry.CallTelemetry", "io.opentelemetry.api.OpenTelemetry");

  private static final String CONSOLE = "io.github.cdiasync.console.internal.LateConsole";
  private static final Set<String> LOOKED_UP =
      Set.of(
          AsyncCallListener.class.getName(),
          AsyncTaskDecorator.class.getName(),
          "java.util.concurrent.Executor",
          "javax.sql.DataSource",
          "jakarta.jms.ConnectionFactory");

  @BuildStep
  FeatureBuildItem feature() {
    return new FeatureBuildItem("cdi-async");
  }

  @BuildStep
  HotDeploymentWatchedFileBuildItem settingsFile() {
    return new HotDeploymentWatchedFileBuildItem("META-INF/cdi-async.properties");
  }

  @BuildStep
  ResourceAnnotationBuildItem resourceFields() {
    return new ResourceAnnotationBuildItem(DotName.createSimple(Resources.Marked.class));
  }

  @BuildStep
  AdditionalBeanBuildItem interceptors(Capabilities capabilities) {
    List<Class<?>> types = new ArrayList<>(Interceptors.ALWAYS);
    types.addAll(
        List.of(
            Lifecycle.class, AsyncQualified.class, InOwnTransaction.class, PoolBeans.Built.class));
    if (capabilities.isPresent(Capability.TRANSACTIONS)) {
      types.addAll(CommitOnReturn.INTERCEPTORS);
    }
    return AdditionalBeanBuildItem.builder()
        .addBeanClasses(types.toArray(Class<?>[]::new))
        .setUnremovable()
        .build();
  }

  /** Does what the portable extensions of the modules for metrics and traces do elsewhere. */
  @BuildStep
  AdditionalBeanBuildItem monitoring() {
    AdditionalBeanBuildItem.Builder beans = AdditionalBeanBuildItem.builder();
    MONITORING.forEach(
        (bean, library) -> {
          if (!QuarkusClassLoader.isClassPresentAtRuntime(bean)) {
            return;
          }
          if (QuarkusClassLoader.isClassPresentAtRuntime(library)) {
            beans.addBeanClass(bean);
          } else {
            Log.warn(library + " is missing, so it gets no data on calls. Add its extension.");
          }
        });
    return beans.setDefaultScope(DotNames.SINGLETON).build();
  }

  @BuildStep
  void identity(Capabilities capabilities, BuildProducer<AdditionalBeanBuildItem> beans) {
    if (capabilities.isPresent(Capability.SECURITY)) {
      beans.produce(
          new AdditionalBeanBuildItem("io.github.cdiasync.quarkus.internal.CallersIdentity"));
    }
  }

  @BuildStep
  void console(Capabilities capabilities, BuildProducer<AdditionalBeanBuildItem> beans) {
    if (!QuarkusClassLoader.isClassPresentAtRuntime(CONSOLE)) {
      return;
    }
    if (capabilities.isMissing(Capability.SERVLET)) {
      Log.warn("The console is off, since it is a servlet. Add io.quarkus:quarkus-undertow.");
      return;
    }
    beans.produce(
        AdditionalBeanBuildItem.builder()
            .addBeanClass(CONSOLE)
            .setDefaultScope(DotNames.SINGLETON)
            .setUnremovable()
            .build());
  }

  @BuildStep
  ScanBuildItem scanClasses(
      BeanArchiveIndexBuildItem archive,
      BuildProducer<AnnotationsTransformerBuildItem> transformers) {
    ScanBuildItem scan = new ScanBuildItem();
    Bindings bindings = new Bindings();
    MarkedClasses marked =
        new MarkedClasses(
            archive.getImmutableIndex(),
            scan.deployment.environment.settings().get(Key.ANNOTATIONS));
    for (ClassInfo indexed : archive.getImmutableIndex().getKnownClasses()) {
      DotName name = indexed.name();
      boolean defines =
          indexed.declaredAnnotations().stream()
              .anyMatch(
                  each -> each.name().toString().startsWith("jakarta.enterprise.concurrent."));
      // Most such classes are of Quarkus itself, but sample applications use these packages too.
      boolean foreign = FRAMEWORK.matcher(name.toString()).matches();
      if (!mayBeABean(indexed) || (foreign && !defines && !marked.contains(name))) {
        continue;
      }
      Optional<Throwable> failure = Loaded.failureToRead(name);
      if (failure.isEmpty()) {
        AnnotatedType<?> type = Reflected.type(Loaded.type(name));
        scan.deployment.scan(type).ifPresent(binder -> bindings.add(indexed, type, binder));
        if (defines) {
          scan.definers.add(name.toString());
        }
      } else if (marked.contains(name)) {
        scan.unreadable.put(name, failure.get());
      }
    }
    transformers.produce(new AnnotationsTransformerBuildItem(bindings));
    transformers.produce(
        new AnnotationsTransformerBuildItem(
            ResourceMarks.of(archive.getImmutableIndex(), scan.deployment)));
    return scan;
  }

  /** Spares the build from loading most classes. A scope may be inherited. */
  private static boolean mayBeABean(ClassInfo type) {
    return !type.isInterface()
        && !(type.annotationsMap().isEmpty()
            && type.interfaceNames().isEmpty()
            && DotName.OBJECT_NAME.equals(type.superName()));
  }

  @BuildStep
  @Record(ExecutionTime.STATIC_INIT)
  ModelBuildItem scanBeans(
      ScanBuildItem scan,
      BeanDiscoveryFinishedBuildItem discovered,
      BeanRegistrationPhaseBuildItem registration,
      AsyncRecorder recorder,
      BuildProducer<SyntheticBeanBuildItem> ownBeans,
      BuildProducer<UnremovableBeanBuildItem> unremovable) {
    Deployment deployment = scan.deployment;
    BeanResolver resolver = discovered.getBeanResolver();
    List<BuiltBean> beans = new ArrayList<>();
    discovered.getBeans().forEach(bean -> beans.add(new BuiltBean(bean, resolver)));
    // Any bean wins over a DefaultBean, and a setting can select an alternative.
    beans.forEach(deployment.environment.enabledBeans()::noteVisibleEverywhere);
    for (DecoratorInfo each : registration.getBeanProcessor().getBeanDeployment().getDecorators()) {
      beans.add(new BuiltDecorator(each, resolver));
    }
    beans.forEach(bean -> deployment.scan(bean, bean.declaration()));
    for (ObserverInfo observer : discovered.getObservers()) {
      if (Loaded.member(observer.getObserverMethod()).orElse(null) instanceof Method method) {
        Parameter event = method.getParameters()[observer.getEventParameter().position()];
        deployment.scan(new BuiltObserver(observer, event), method);
      }
    }
    AsyncBeans model = deployment.finishScan(new SyntheticBeans(recorder, ownBeans));

    // Quarkus removes the beans that nothing injects. It does not see what the library looks up.
    Set<Bean<?>> used = new HashSet<>();
    model.deployed().forEach(found -> used.addAll(found.beans()));
    beans.stream().filter(deployment.environment.beans()::has).forEach(used::add);
    Set<BeanInfo> kept = infos(beans.stream().filter(used::contains));
    unremovable.produce(
        new UnremovableBeanBuildItem(bean -> kept.contains(bean) || mayBeLookedUp(bean)));
    return new ModelBuildItem(model, infos(beans.stream()));
  }

  private static Set<BeanInfo> infos(Stream<BuiltBean> beans) {
    return beans.map(bean -> bean.info).collect(Collectors.toSet());
  }

  /** Also for the beans that other extensions add after the scan. */
  private static boolean mayBeLookedUp(BeanInfo bean) {
    return bean.getTypes().stream().anyMatch(type -> LOOKED_UP.contains(type.name().toString()));
  }

  @BuildStep
  void check(
      ScanBuildItem scan,
      ModelBuildItem found,
      SynthesisFinishedBuildItem synthesis,
      BuildProducer<ValidationErrorBuildItem> errors) {
    for (BeanInfo added : synthesis.getBeans()) {
      if (!found.scanned.contains(added)) {
        scan.deployment.scan(new BuiltBean(added, synthesis.getBeanResolver()), null);
      }
    }
    scan.deployment.check();
    scan.laterSettings.excuse(scan.report);
    BuildChecks checks = new BuildChecks(scan, found.model);
    found.scanned.forEach(checks::check);
    checks.checkClassesWithoutBeans();
    try {
      scan.deployment.judge();
    } catch (DeploymentException failure) {
      errors.produce(new ValidationErrorBuildItem(failure));
    }
  }

  /** The container exists only after the checks, so the report is complete. */
  @BuildStep
  @Record(ExecutionTime.STATIC_INIT)
  void record(
      ScanBuildItem scan,
      ModelBuildItem found,
      BeanContainerBuildItem container,
      AsyncRecorder recorder) {
    Set<String> classes = new TreeSet<>(scan.definers);
    found.model.classes().values().stream()
        .filter(each -> each.isDeployed() || each.replaced())
        .forEach(each -> classes.add(each.javaClass().getName()));
    recorder.built(
        container.getValue(),
        new BuildResult(
            List.copyOf(classes),
            found.model.deployedClasses().stream().map(Class::getName).toList(),
            found.model.others().injectedExecutors(),
            BuildResult.fixedSettings(scan.deployment.environment.settings()),
            scan.report.summaries()));
  }
}
