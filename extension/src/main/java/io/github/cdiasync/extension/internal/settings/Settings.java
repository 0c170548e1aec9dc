package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** All sources as one. It remembers which keys were asked for, so the rest can be reported. */
public final class Settings {
  private static final String ENVIRONMENT_PREFIX = Setting.environmentName(Key.PREFIX);
  private static final Pattern PLACEHOLDER_KEY = Pattern.compile("\\$\\{([^:}]+)");
  private static final String METHOD_PREFIX = Key.PREFIX + "method.";

  private final List<Source> sources;

  /** The sources that are meant for this library alone. */
  private final List<Source> own;

  private final Report report;
  private final Set<String> asked = ConcurrentHashMap.newKeySet();
  private final Set<String> found = ConcurrentHashMap.newKeySet();

  Settings(List<Source> sources, List<Source> own, Report report) {
    this.sources = sources;
    this.own = own;
    this.report = report;
  }

  /** Opens the sources, with {@code first} ahead of them all. Bad values go to the report. */
  public static Settings load(ClassLoader loader, Map<String, String> first, Report report) {
    List<Source> sources = new ArrayList<>();
    Source test = Source.of(first, "the test");
    sources.add(test);
    Optional<Source> config =
        OptionalApi.CONFIG.isPresent() ? MicroProfileSource.open(loader, report) : Optional.empty();
    sources.addAll(
        config
            .map(List::of)
            .orElseGet(() -> List.of(systemProperties(), Source.environment(System.getenv()))));
    List<Source> files = SettingsFile.readAll(loader, report);
    sources.addAll(files);
    SettingsFile.reportUnread(loader, sources, report);
    return new Settings(sources, Stream.concat(Stream.of(test), files.stream()).toList(), report);
  }

  private static Source systemProperties() {
    Map<String, String> copy = new HashMap<>();
    Properties all = System.getProperties();
    all.stringPropertyNames().forEach(name -> copy.put(name, all.getProperty(name, "")));
    return Source.of(copy, "a system property");
  }

  /**
   * Any key, from the first source that has it. An empty value that a source hides overrides later
   * sources only for a method, where it means something of its own.
   */
  public Optional<Setting> find(String key) {
    asked.add(key);
    boolean ofMethod = key.startsWith(METHOD_PREFIX);
    for (Source source : sources) {
      Optional<Setting> setting = source.find(key);
      Optional<Setting> written = setting.isPresent() ? setting : source.findEmpty(key);
      if (written.isPresent()) {
        found.add(key);
        if (setting.isPresent() || ofMethod) {
          return written;
        }
      }
    }
    return Optional.empty();
  }

  /** Counts the keys of the text's placeholders as read, without reading them. */
  public void notePlaceholders(String text) {
    if (text.contains("${")) {
      for (Matcher key = PLACEHOLDER_KEY.matcher(text); key.find(); ) {
        found.add(Setting.trim(key.group(1)));
      }
    }
  }

  /** The setting for one executor or method, unless it is absent or left empty. */
  public Optional<Setting> find(Key<?> key, String owner) {
    return find(key.of(owner)).filter(setting -> !setting.text().isEmpty());
  }

  public <T> T get(Key<T> key) {
    return get(key, "");
  }

  public <T> T get(Key<T> key, String owner) {
    return find(key, owner).flatMap(setting -> parse(key, setting)).orElse(key.fallback());
  }

  public WarningPolicy warningPolicy() {
    return new WarningPolicy(get(Key.STRICT), get(Key.SUPPRESS));
  }

  /** The value; empty, and reported, if the text is bad. */
  public <T> Optional<T> parse(Key<T> key, Setting setting) {
    try {
      Format<T> format = key.format();
      boolean isFlag = format == Format.FLAG || format == Format.STRICTNESS;
      T value = format.parse(isFlag ? setting.asFlag() : setting.text());
      format
          .ambiguity(setting.text())
          .ifPresent(
              doubt ->
                  report.add(
                      Code.AMBIGUOUS_VALUE,
                      setting.subject(),
                      "the value " + doubt.why(),
                      doubt.fix()));
      return Optional.of(value);
    } catch (BadValue bad) {
      // 1.0.0 did not see the pools of such a profile, and deployed.
      boolean overlooked = key.scope() == Key.Scope.EXECUTOR && isProfileKey(setting.key());
      report.add(
          overlooked ? Code.UNREAD_SETTING : Code.BAD_SETTING,
          setting.subject(),
          "the value " + bad.why(),
          bad.fix() + hint(setting.text()));
      return Optional.empty();
    }
  }

  /** Habits from other formats. */
  private static String hint(String text) {
    if (text.contains("#")) {
      return ". A comment needs a line of its own";
    }
    return text.matches("[\"'\\p{Pi}].*") ? ". Leave out the quotation marks" : "";
  }

  /**
   * The names of the executors that have settings. The environment keeps neither case nor
   * punctuation, so a name from there takes the spelling of a name in use, or else lower case.
   */
  public Set<String> executorNames(Supplier<Set<String>> namesInUse) {
    List<String> written = Stream.concat(ours(Source::keys), ours(Source::profileKeys)).toList();
    Set<String> names = new TreeSet<>();
    Set<String> fromEnvironment = new TreeSet<>();
    for (Key<?> key : Key.in(Key.Scope.EXECUTOR)) {
      String start = Key.PREFIX + "executor.";
      String end = "." + key.name();
      for (String name : written) {
        if (name.startsWith(Key.PREFIX)) {
          between(name, start, end).ifPresent(names::add);
        } else {
          between(
                  Setting.environmentName(name),
                  Setting.environmentName(start),
                  Setting.environmentName(end))
              .ifPresent(fromEnvironment::add);
        }
      }
    }
    Set<String> inUse = fromEnvironment.isEmpty() ? Set.of() : namesInUse.get();
    for (String upper : fromEnvironment) {
      List<String> spellings =
          Stream.concat(names.stream(), inUse.stream())
              .filter(name -> Setting.environmentName(name).equals(upper))
              .toList();
      names.addAll(spellings.isEmpty() ? List.of(upper.toLowerCase(Locale.ROOT)) : spellings);
    }
    names.removeIf(name -> ofExecutor(name).isEmpty());
    return names;
  }

  /** All that is set for one executor. */
  public List<Setting> ofExecutor(String name) {
    return Key.in(Key.Scope.EXECUTOR).stream().flatMap(key -> find(key, name).stream()).toList();
  }

  /** Whether all of an executor's settings are among the {@link Source#profileKeys}. */
  public boolean isSetByProfile(String executor) {
    return ofExecutor(executor).stream().map(Setting::key).allMatch(this::isProfileKey);
  }

  private boolean isProfileKey(String key) {
    return sources.stream()
        .map(Source::profileKeys)
        .anyMatch(keys -> keys.contains(key) || keys.contains(Setting.environmentName(key)));
  }

  private static Optional<String> between(String text, String start, String end) {
    boolean fits =
        text.startsWith(start)
            && text.endsWith(end)
            && text.length() > start.length() + end.length();
    return fits
        ? Optional.of(text.substring(start.length(), text.length() - end.length()))
        : Optional.empty();
  }

  /** Also with the prefix as one word, as the package and the message codes spell it. */
  static boolean isOurVariable(String name) {
    return name.startsWith(ENVIRONMENT_PREFIX) || name.startsWith("CDIASYNC_");
  }

  /** The listed keys that have our prefix, in any spelling. */
  private Stream<String> ours(Function<Source, Collection<String>> listing) {
    return listed(listing).filter(key -> isOurVariable(Setting.environmentName(key)));
  }

  /** Leaves out at little cost the many keys that cannot be meant for this library. */
  private Stream<String> listed(Function<Source, Collection<String>> listing) {
    return sources.stream()
        .flatMap(source -> listing.apply(source).stream())
        .filter(key -> key.regionMatches(true, 0, "cdi", 0, 3))
        .distinct();
  }

  /**
   * Warns of each key that is meant for this library and that nothing has read. Call it last.
   *
   * @param allBeans false if a key in our files may be the placeholder of a bean that is left out
   */
  public void reportUnknownKeys(boolean allBeans) {
    Key.in(Key.Scope.APPLICATION).forEach(this::get);
    UnknownKeys unknown =
        new UnknownKeys(Set.copyOf(asked), Set.copyOf(found), this::findUnread, report);
    List<String> inOwn = own.stream().flatMap(source -> source.keys().stream()).toList();
    unknown.reportOurs(ours(Source::keys), inOwn);
    unknown.reportOthers(
        Stream.concat(
            ours(Source::profileKeys), listed(Source::keys).filter(UnknownKeys::hasMistypedPrefix)),
        allBeans ? inOwn : List.copyOf(own.get(0).keys()));
  }

  /** Our own sources come first, since a shared one may have a foreign key for another purpose. */
  private Optional<Setting> findUnread(String key) {
    return own.stream()
        .flatMap(source -> source.find(key).stream())
        .findFirst()
        .or(() -> find(key));
  }
}
