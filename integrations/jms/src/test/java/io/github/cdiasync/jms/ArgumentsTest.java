package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonValue;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;

/** An argument arrives as it was sent, or its caller is told. */
public class ArgumentsTest {
  @RegisterExtension final Cluster cluster = new Cluster().set("jms.consumers", 1);

  public static class Guarded {
    public long id = 0;

    protected void setId(long id) {
      this.id = id;
    }
  }

  /** What the refusal of {@link Guarded} and {@link Fluent} advises. */
  public static class Open {
    private long id;

    public long getId() {
      return id;
    }

    public void setId(long id) {
      this.id = id;
    }
  }

  public static class Fluent {
    private long id;

    public long getId() {
      return id;
    }

    public Fluent setId(long id) {
      this.id = id;
      return this;
    }
  }

  public record Maybe(Optional<String> note) {}

  public record Nullable(String note) {}

  public record Dated(Date due) {}

  public record Box<T>(T content) {}

  public static class Crate<T> {
    public T content;
  }

  @ApplicationScoped
  static class Calls {
    @Inject Probe probe;

    @Async
    @Durable
    void guarded(String first, List<Guarded> values) {
      probe.saw(values.get(0).id);
    }

    @Async
    @Durable
    void open(Open value) {
      probe.saw(value.getId());
    }

    @Async
    @Durable
    void fluent(Fluent value) {
      probe.saw(value.getId());
    }

    @Async
    @Durable
    void maybe(Maybe value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void nullable(Nullable value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void json(JsonArray value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void date(Date value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void dated(Dated value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void text(String value) {
      probe.saw(value);
    }

    @Async
    @Durable
    void crate(Crate<Nullable> value) {
      probe.saw(value.content);
    }
  }

  @ApplicationScoped
  static class Generic {
    @Inject Probe probe;

    @Async
    @Durable
    void box(Box<String> value) {
      probe.saw(value);
    }
  }

  @AfterEach
  void clearMdc() {
    MDC.clear();
  }

  private static void assertRefused(ThrowingCallable call, String... parts) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(parts);
  }

  private void assertOpenArrives(Calls calls) {
    Open open = new Open();
    open.setId(7);
    calls.open(open);
    assertThat(cluster.probe.next()).isEqualTo(7L);
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWEST_YASSON", "SERVERS_YASSON"})
  void fieldThatTheMapperSkipsIsRefusedByName(Mapper mapper) {
    Calls calls = mapper.use(() -> cluster.run(Calls.class));
    Guarded guarded = new Guarded();
    guarded.id = 4242;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> calls.guarded("a", List.of(guarded)))
        .withMessageContainingAll("argument 2", "Guarded.id", "public getter and setter")
        .withMessageNotContaining("4242");
    assertOpenArrives(calls);
  }

  @Test
  void johnzonSkipsFluentSetters() {
    Calls calls = Mapper.JOHNZON.use(() -> cluster.run(Calls.class));

    assertRefused(() -> calls.fluent(new Fluent().setId(42)), "Fluent.id", "returns void");
    assertOpenArrives(calls);
  }

  @Test
  void johnzonTurnsAnEmptyOptionalIntoNull() {
    Calls calls = Mapper.JOHNZON.use(() -> cluster.run(Calls.class));

    assertRefused(() -> calls.maybe(new Maybe(Optional.empty())), "Maybe.note", "may be null");
    calls.nullable(new Nullable(null));
    assertThat(cluster.probe.next()).isEqualTo(new Nullable(null));
  }

  @Test
  void yassonCarriesWhatJohnzonLoses() {
    Calls calls = Mapper.SERVERS_YASSON.use(() -> cluster.run(Calls.class));

    calls.fluent(new Fluent().setId(42));
    calls.maybe(new Maybe(Optional.empty()));

    assertThat(cluster.probe.next(2)).containsExactly(42L, new Maybe(Optional.empty()));
  }

  @Test
  void genericRecordDrawsAWarningWhereTheMapperCannotReadIt() {
    Generic generic =
        Mapper.SERVERS_YASSON.use(
            () -> cluster.set("strict", true).run(Generic.class, Calls.class));

    assertThat(cluster.logged(Level.WARNING))
        .singleElement()
        .asString()
        .contains("1 warning", "CDIASYNC-222", "Generic.box", "runtime type for type: T")
        .contains("generic record");
    assertRefused(() -> generic.box(new Box<>("a")), "generic record");
  }

  @Test
  void whatTheWarningAdvisesInPlaceOfAGenericRecordArrives() {
    Crate<Nullable> crate = new Crate<>();
    crate.content = new Nullable("a");

    Mapper.SERVERS_YASSON.use(() -> cluster.set("strict", "all").run(Calls.class)).crate(crate);

    assertThat(cluster.probe.next()).isEqualTo(crate.content);
  }

  @Test
  void genericRecordArrivesOnTheNewestYasson() {
    cluster.set("strict", "all").run(Generic.class).box(new Box<>("a"));

    assertThat(cluster.probe.next()).isEqualTo(new Box<>("a"));
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWEST_YASSON", "SERVERS_YASSON"})
  @SuppressWarnings("JavaUtilDate") // Users have them.
  void sqlDateIsRefusedWithAdviceThatWorks(Mapper mapper) {
    Calls calls = mapper.use(() -> cluster.run(Calls.class));
    long millis = 1_700_000_000_123L;

    for (Date value : List.of(new java.sql.Date(millis), new java.sql.Time(millis))) {
      String[] advice = {value.getClass().getName(), "new java.util.Date(value.getTime())"};
      assertRefused(() -> calls.date(value), advice);
      assertRefused(() -> calls.dated(new Dated(value)), advice);

      Date plain = new Date(value.getTime());
      calls.date(plain);
      calls.dated(new Dated(plain));
      assertThat(cluster.probe.next(2)).containsExactly(plain, new Dated(plain));
    }
  }

  private static JsonArray nested(int depth) {
    JsonArray array = JsonValue.EMPTY_JSON_ARRAY;
    for (int i = 1; i < depth; i++) {
      array = Json.createArrayBuilder().add(array).build();
    }
    return array;
  }

  @Test
  void argumentThatIsTooDeepOnlyInsideItsMessageIsRefused() {
    Calls calls = cluster.run(Calls.class);

    assertRefused(() -> calls.json(nested(999)), "was not sent", "nested");
    calls.json(nested(100));
    assertThat(cluster.probe.next()).isEqualTo(nested(100));
  }

  @Test
  void stringThatIsTooLongForTheParserIsRefused() {
    Calls calls = cluster.set("jms.max-argument-bytes", 20_000_000).sender(Calls.class);

    assertRefused(() -> calls.text("x".repeat(15_000_001)), "was not sent", "pass its id");
  }

  @Test
  void contextCountsTowardsTheLimitOfTheMessage() {
    Calls calls = cluster.run(Calls.class);
    String longest = "x".repeat(1024 * 1024 - 2);

    MDC.put("request", "r-1");
    MDC.put("payload", "y".repeat(40_000_000));
    assertRefused(() -> calls.text("a"), "MDC", "'payload'", "cdi-async.jms.max-argument-bytes");
    MDC.remove("payload");
    calls.text(longest);

    assertThat(cluster.probe.next()).isEqualTo(longest);
  }

  /** Brokers that store UTF-8 would put a question mark in its place. */
  @Test
  void halfOfASurrogatePairIsEscaped() throws Exception {
    String cut = "\uD83D\uDE00\uD83D";

    cluster.sender(Calls.class).text(cut);
    String message = cluster.take(cluster.queue).getBody(String.class);
    cluster.start(Calls.class);
    cluster.send(message);

    assertThat(message).contains("\uD83D\uDE00\\ud83d\"");
    assertThat(cluster.probe.next()).isEqualTo(cut);
  }
}
