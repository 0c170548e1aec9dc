package io.github.cdiasync.weaver;

import static net.bytebuddy.matcher.ElementMatchers.named;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.Nest;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Kind;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Place;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.build.BuildLogger;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;

/**
 * What is left to do in one module. It looks at all classes together, because a subclass can make
 * asynchronous a method that its superclass calls.
 */
final class WeavingPlan {
  private static final Set<Kind> WEAVABLE = EnumSet.of(Kind.PLAIN, Kind.REFERENCE, Kind.WOVEN);

  private final Map<String, TypeDescription> module;
  private final ClassFileLocator classFiles;
  private final Map<String, List<ThisCall>> callsByHost = new HashMap<>();
  private final Map<String, Set<Place>> callsToWeave = new HashMap<>();
  private final Set<TypeDescription> linked = new HashSet<>();

  WeavingPlan(
      Map<String, TypeDescription> module,
      Markers markers,
      ClassFileLocator classFiles,
      BuildLogger log)
      throws IOException {
    this.module = module;
    this.classFiles = classFiles;
    for (TypeDescription type : module.values()) {
      try {
        Candidate bean = new Candidate(type, markers);
        if (bean.hasMarkers()) {
          add(type, bean);
        }
      } catch (TypePool.Resolution.NoSuchTypeException e) {
        log.warn(
            "Calls on 'this' in %s are not woven: %s is not on the class path"
                .formatted(type.getName(), e.getName()));
      }
    }
  }

  Set<Place> callsIn(TypeDescription type) {
    return callsToWeave.getOrDefault(type.getInternalName(), Set.of());
  }

  boolean needsLinkField(TypeDescription type) {
    return linked.contains(type)
        && type.getDeclaredFields().filter(named(LinkField.NAME)).isEmpty();
  }

  private void add(TypeDescription beanClass, Candidate bean) throws IOException {
    for (TypeDescription host : bean.hierarchy()) {
      boolean ours = module.containsKey(host.getName()) && hasInvokeDynamic(host);
      for (ThisCall call : callsOn(host)) {
        if (!WEAVABLE.contains(call.kind()) || !bean.mayBeAsynchronous(call.callee())) {
          continue;
        }
        boolean woven = call.kind() == Kind.WOVEN;
        if (ours && !woven) {
          Place place = call.place();
          callsToWeave.computeIfAbsent(place.className(), name -> new HashSet<>()).add(place);
        }
        // The field goes with the calls, so that one source file's classes are whole by
        // themselves. An interface cannot have it, and leaves that to those who implement it.
        TypeDescription holder = host.isInterface() ? beanClass : host;
        if ((ours || woven) && !holder.isInterface()) {
          linked.add(holder);
        }
      }
    }
  }

  private List<ThisCall> callsOn(TypeDescription host) throws IOException {
    List<ThisCall> calls = callsByHost.get(host.getName());
    if (calls == null) {
      calls = Nest.read(host.getInternalName(), this::classFile).calls();
      callsByHost.put(host.getName(), calls);
    }
    return calls;
  }

  private byte @Nullable [] classFile(String internalName) throws IOException {
    ClassFileLocator.Resolution found = classFiles.locate(internalName.replace('/', '.'));
    return found.isResolved() ? found.resolve() : null;
  }

  private static boolean hasInvokeDynamic(TypeDescription type) {
    ClassFileVersion version = type.getClassFileVersion();
    return version != null && version.isAtLeast(ClassFileVersion.JAVA_V8);
  }
}
