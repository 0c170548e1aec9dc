package io.github.cdiasync.jms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.cdiasync.durable.internal.format.Arguments;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.format.Envelopes;
import io.github.cdiasync.durable.internal.format.ParameterCheck;
import io.github.cdiasync.durable.internal.format.RoundTrip;
import io.github.cdiasync.durable.internal.format.UnreadableMessage;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.json.bind.adapter.JsonbAdapter;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.json.bind.annotation.JsonbDateFormat;
import jakarta.json.bind.annotation.JsonbNumberFormat;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbSubtype;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.json.bind.annotation.JsonbTypeAdapter;
import jakarta.json.bind.annotation.JsonbTypeInfo;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.*;
import java.util.*;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each type that the deployment accepts really comes back, and those that would not are named. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "NonApiType"}) // Users have them.
public class ParameterTypesTest {
  private static final Instant NOW = Instant.parse("2026-03-01T12:30:00.123456789Z");
  private static final Arguments ARGUMENTS = new Arguments(10_000, "the limit");

  public record Point(int x, int y) {}

  public record Box<T>(T content, List<T> more) {}

  public record Tree(String name, List<Tree> children) {}

  public static class Bean {
    public String open = "initial";
    public Bean next;
    private boolean paid;
    transient Object cache;

    public boolean isPaid() {
      return paid;
    }

    public void setPaid(boolean paid) {
      this.paid = paid;
    }
  }

  public static class Created {
    private final String name;

    @JsonbCreator
    public Created(@JsonbProperty("name") String name) {
      this.name = name;
    }

    public String getName() {
      return name;
    }
  }

  @JsonbTypeInfo(@JsonbSubtype(alias = "card", type = Card.class))
  public interface Payment {}

  public record Card(String number) implements Payment {}

  public record Cash() implements Payment {}

  @JsonbTypeAdapter(MoneyAdapter.class)
  public static class Money {
    final long cents;

    Money(long cents) {
      this.cents = cents;
    }
  }

  public static class MoneyAdapter implements JsonbAdapter<Money, Long> {
    @Override
    public Long adaptToJson(Money money) {
      return money.cents;
    }

    @Override
    public Money adaptFromJson(Long cents) {
      return new Money(cents);
    }
  }

  public static class Mixed {
    public boolean isSent;
    private final String url;
    private final boolean isPaid;

    @JsonbProperty("remark")
    private String note;

    @JsonbCreator
    public Mixed(@JsonbProperty("URL") String url, @JsonbProperty("paid") boolean paid) {
      this.url = url;
      this.isPaid = paid;
    }

    public String getURL() {
      return url;
    }

    public boolean isPaid() {
      return isPaid;
    }

    public boolean isSent() {
      return isSent;
    }

    public String getNote() {
      return note;
    }

    public void setNote(String note) {
      this.note = note;
    }
  }

  public record Priced(Money price) {}

  public record Renamed(@JsonbProperty("text") int number, @JsonbProperty("number") String text) {}

  /** A type and a value of it. */
  static class Accepted {
    char letter = '"';
    byte small = -1;
    short medium = 300;
    long large = Long.MIN_VALUE;
    float single = 0.1f;
    double tiny = Double.MIN_VALUE;
    String text = "\0 \\ \uD83D\uDE00 </>";
    String nothing = null;
    BigDecimal exact = new BigDecimal("12345678901234567890.1234567890");
    BigInteger huge = BigInteger.TEN.pow(40);
    UUID id = UUID.randomUUID();
    URI uri = URI.create("mailto:ada@example.com");
    DayOfWeek day = DayOfWeek.MONDAY;
    Instant instant = NOW;
    Duration duration = Duration.ofNanos(1);
    Period period = Period.ofDays(3);
    LocalDate date = LocalDate.of(2026, 3, 1);
    LocalTime time = LocalTime.MAX;
    LocalDateTime local = LocalDateTime.ofInstant(NOW, ZoneOffset.UTC);
    ZonedDateTime zoned = NOW.atZone(ZoneId.of("Europe/Paris"));
    OffsetDateTime offset = NOW.atOffset(ZoneOffset.ofHours(2));
    OffsetTime offsetTime = offset.toOffsetTime();
    ZoneId zone = ZoneId.of("Europe/Paris");
    ZoneOffset hours = ZoneOffset.ofHours(2);
    Date old = new Date(1234567);
    ArrayList<Integer> arrayList = new ArrayList<>(List.of(1));
    LinkedList<Integer> linkedList = new LinkedList<>(List.of(1));
    HashSet<Integer> hashSet = new HashSet<>(List.of(1));
    LinkedHashSet<Integer> linkedSet = new LinkedHashSet<>(List.of(2, 1));
    NavigableSet<Integer> navigableSet = new TreeSet<>(List.of(1));
    TreeSet<Integer> treeSet = new TreeSet<>(List.of(1));
    ArrayDeque<Integer> arrayDeque = new ArrayDeque<>(List.of(1));
    HashMap<Short, String> hashMap = new HashMap<>(Map.of((short) 1, "a"));
    LinkedHashMap<BigInteger, String> linkedMap = new LinkedHashMap<>(Map.of(BigInteger.TEN, "a"));
    SortedMap<String, String> sortedMap = new TreeMap<>(Map.of("a", "b"));
    TreeMap<String, String> treeMap = new TreeMap<>(Map.of("a", "b"));
    byte[] bytes = {1, -1};
    Point[][] grid = {{new Point(1, 2)}, null};
    Optional<Point> present = Optional.of(new Point(1, 2));
    Optional<Point> absent = Optional.empty();
    OptionalInt optionalInt = OptionalInt.of(1);
    OptionalLong optionalLong = OptionalLong.empty();
    OptionalDouble optionalDouble = OptionalDouble.of(1.5);
    Collection<Long> collection = List.of(1L);
    List<Point> list = Arrays.asList(new Point(1, 2), null);
    Set<UUID> set = Set.of(id);
    SortedSet<String> sorted = new TreeSet<>(Set.of("a", "b"));
    EnumSet<DayOfWeek> days = EnumSet.of(day);
    Deque<String> deque = new ArrayDeque<>(List.of("a"));
    Queue<String> queue = new ArrayDeque<>(List.of("a"));
    Map<String, List<Point>> byName = Map.of("a", List.of(new Point(1, 2)));
    Map<Long, String> byNumber = Map.of(1L, "a");
    Map<UUID, String> byId = Map.of(id, "a");
    Map<DayOfWeek, Integer> byDay = Map.of(day, 1);
    NavigableMap<Integer, String> navigable = new TreeMap<>(Map.of(1, "a"));
    JsonObject json = Json.createObjectBuilder().add("a", 1).build();
    Box<Point> generic = new Box<>(new Point(1, 2), List.of(new Point(3, 4)));
    Tree recursive = new Tree("a", List.of(new Tree("b", List.of())));
    Bean bean = new Bean();
    Created created = new Created("a");
    Payment payment = new Card("4");
    List<Payment> payments = List.of(payment);
    Money adapted = new Money(5);
    Priced adaptedInside = new Priced(adapted);
    Renamed renamed = new Renamed(1, "a");
    Mixed mixed = new Mixed("a", true);
    int number = 1;
    boolean flag = true;

    Accepted() {
      bean.open = null;
      bean.setPaid(true);
      mixed.setNote("b");
      mixed.isSent = true;
    }
  }

  static Stream<String> accepted() {
    return Arrays.stream(Accepted.class.getDeclaredFields()).map(Field::getName);
  }

  /** Makes a call as {@code Codec} does, and returns the argument as a node reads it. */
  private static Object send(Arguments arguments, Envelopes envelopes, Type type, Object argument)
      throws UnreadableMessage {
    List<Type> types = List.of(type);
    Object[] sent = {argument};
    var call =
        new Envelope("id", "m", arguments.write("m", types, sent), Map.of(), Map.of(), false);
    new RoundTrip(envelopes, arguments).check("m", call, types, sent);
    return arguments.read(types, envelopes.read(envelopes.write(call)).arguments())[0];
  }

  private static void assertArrives(Mapper mapper, String name) throws Exception {
    Field field = Accepted.class.getDeclaredField(name);
    Object[] sent = {field.get(new Accepted())};
    Arguments arguments = mapper.use(() -> new Arguments(10_000, "the limit"));

    Object[] arrived = {
      send(arguments, mapper.use(Envelopes::new), field.getGenericType(), sent[0])
    };

    assertThat(arrived)
        .as(name)
        .usingRecursiveComparison()
        .withEqualsForType(JsonObject::equals, JsonObject.class)
        .isEqualTo(sent);
    assertThat(mapper.use(() -> ParameterCheck.doubt(field.getGenericType()))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("accepted")
  void comesBackAsItWentIn(String name) throws Exception {
    assertThat(ParameterCheck.obstacle(Accepted.class.getDeclaredField(name).getGenericType()))
        .isEmpty();
    assertArrives(Mapper.NEWEST_YASSON, name);
  }

  /** The names of the values that are refused at the call. All others must arrive. */
  private static List<String> refusedBy(Mapper mapper) throws Exception {
    List<String> refused = new ArrayList<>();
    for (String name : accepted().toList()) {
      try {
        assertArrives(mapper, name);
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageStartingWith("m was not sent");
        refused.add(name);
      }
    }
    return refused;
  }

  @Test
  void otherMappersBringEachValueBackOrItIsRefused() throws Exception {
    assertThat(refusedBy(Mapper.SERVERS_YASSON)).containsExactly("generic");
    assertThat(refusedBy(Mapper.JOHNZON))
        .containsExactly("zone", "generic", "adapted", "adaptedInside");
  }

  /** As when a parameter's type is changed while calls wait. Yasson alone takes each of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number     | 9999999999
          number     | 1.5
          number     | [1, 2]
          large      | 1e30
          huge       | 1.5
          flag       | "yes"
          flag       | 1
          letter     | "abc"
          text       | ["a", "b"]
          collection | [1.5]
          present    | {"x": 9999999999}
          grid       | [[{"x": 0.5}]]
          byDay      | {"MONDAY": 0.5}
          generic    | {"content": {"y": 0.5}}
          bean       | {"next": {"paid": "yes"}}
          payment    | {"@type": "card", "number": ["4", "5"]}
          """)
  void valueOfAnotherTypeIsNotBentToFit(String name, String json) throws Exception {
    List<Type> types = List.of(Accepted.class.getDeclaredField(name).getGenericType());

    assertThatExceptionOfType(UnreadableMessage.class)
        .isThrownBy(() -> ARGUMENTS.read(types, List.of(json)))
        .withMessageStartingWith("argument 1 cannot be read as");
  }

  @Test
  void changesThatLoseNothingAreRead() throws Exception {
    List<Type> types = List.of(long.class, int.class, String.class, double.class, Point.class);
    List<String> texts = List.of("1.0", "\"2\"", "3", "4", "{\"x\":5,\"removed\":[]}");

    assertThat(ARGUMENTS.read(types, texts)).containsExactly(1L, 2, "3", 4.0, new Point(5, 0));
  }

  record Hidden(String name) {}

  public static class NoGetter {
    private String secret;
  }

  public static class NoSetter {
    private final String name = toString();

    public String getName() {
      return name;
    }
  }

  public static class NoConstructor {
    public NoConstructor(String name) {}
  }

  public static class Misspelt {
    private final String name;

    @JsonbCreator
    public Misspelt(@JsonbProperty("nmae") String name) {
      this.name = name;
    }

    public String getName() {
      return name;
    }
  }

  public static class HalfRenamed {
    private String name;

    @JsonbProperty("title")
    public String getName() {
      return name;
    }

    public void setName(String name) {
      this.name = name;
    }
  }

  public static class RenamedBesideItsGetter {
    @JsonbProperty("is_paid")
    private final boolean isPaid;

    @JsonbCreator
    public RenamedBesideItsGetter(@JsonbProperty("is_paid") boolean isPaid) {
      this.isPaid = isPaid;
    }

    public boolean isPaid() {
      return isPaid;
    }
  }

  public record WrittenOut(@JsonbProperty("title") String name) {
    public WrittenOut(String name) {
      this.name = name.strip();
    }
  }

  public record Deep(List<Box<Object>> boxes) {}

  @SuppressWarnings("rawtypes")
  static class Refused<T> {
    Object anything;
    T variable;
    Number number;
    Runnable lambda;
    Path path;
    Class<String> type;
    YearMonth month;
    TimeZone zone;
    EnumMap<DayOfWeek, String> enumMap;
    List raw;
    List<?> wildcard;
    Map<Point, String> keys;
    List<String>[] genericArray;
    Hidden hidden;
    NoGetter noGetter;
    NoSetter noSetter;
    NoConstructor noConstructor;
    DurableCall unlisted;
    Deep deep;
    Misspelt misspelt;
    HalfRenamed halfRenamed;
    WrittenOut writtenOut;
    RenamedBesideItsGetter besideGetter;
  }

  @ParameterizedTest
  @CsvSource({
    "anything, does not say which class",
    "variable, does not say which class",
    "number, no faithful mapping",
    "lambda, no faithful mapping",
    "path, no faithful mapping",
    "type, no faithful mapping",
    "month, no faithful mapping",
    "zone, no faithful mapping",
    "enumMap, no faithful mapping",
    "raw, does not say what it holds",
    "wildcard, does not say which class",
    "keys, has keys that are not",
    "genericArray, array of a generic type",
    "hidden, is not public",
    "noGetter, 'field secret, which has no public getter'",
    "noSetter, 'field name, which has no public setter'",
    "noConstructor, neither a public constructor",
    "misspelt, parameter with @JsonbProperty(\"name\")",
    "halfRenamed, another @JsonbProperty name for reading",
    "writtenOut, parameter with @JsonbProperty(\"title\")",
    "besideGetter, parameter with @JsonbProperty(\"paid\")",
    "unlisted, is abstract",
    "deep, Box holds what cannot: java.lang.Object does not say which class"
  })
  void isRefusedWithTheReason(String name, String reason) throws Exception {
    assertThat(ParameterCheck.obstacle(Refused.class.getDeclaredField(name).getGenericType()))
        .hasValueSatisfying(why -> assertThat(why).contains(reason));
  }

  public record Compact(String name, List<Long> ids) {}

  /** Marks the constructor's two parameters as mandated, as javac 21 does for a compact one. */
  private static Class<?> asCompiledByANewerJavac() throws Exception {
    String name = Compact.class.getName();
    String file = "/" + name.replace('.', '/') + ".class";
    String bytes = new String(Compact.class.getResourceAsStream(file).readAllBytes(), ISO_8859_1);
    byte[] marked =
        bytes.replaceFirst("(?s)(\0\0\0\t\2..).(...).", "$1\200$2\200").getBytes(ISO_8859_1);
    return new ClassLoader(Compact.class.getClassLoader()) {
      Class<?> define() {
        return defineClass(name, marked, 0, marked.length);
      }
    }.define();
  }

  @Test
  void compactConstructorWhoseGenericTypesAreHiddenIsRefused() throws Exception {
    Class<?> compact = asCompiledByANewerJavac();
    Parameter ids = compact.getConstructors()[0].getParameters()[1];
    assertThat(ids.isImplicit()).isTrue();
    assumeTrue(ids.getParameterizedType() == List.class, "this JVM shows the types");

    assertThat(ParameterCheck.obstacle(compact))
        .hasValueSatisfying(why -> assertThat(why).contains("what ids holds", "compact"));
  }

  @Test
  void unreadableArgumentNamesTheClassOfItsCauseAndNotItsText() {
    assertThatExceptionOfType(UnreadableMessage.class)
        .isThrownBy(() -> ARGUMENTS.read(List.of(LocalDate.class), List.of("\"s3cret\"")))
        .withMessageEndingWith("(java.time.format.DateTimeParseException)");
  }

  public static class Special extends Bean {
    public int extra;
  }

  private static void write(Type type, Object argument) throws UnreadableMessage {
    send(new Arguments(1_000_000, "the limit"), new Envelopes(), type, argument);
  }

  @JsonbDateFormat("yyyy-MM-dd HH:mm")
  public static class Rounded {
    public LocalDateTime at = LocalDateTime.ofInstant(NOW, ZoneOffset.UTC);

    @JsonbNumberFormat(value = "0.0", locale = "en")
    public double share = 1.0 / 3;

    @JsonbTransient public String session;
  }

  public static class Lenient {
    private List<String> tags;

    public List<String> getTags() {
      return tags == null ? List.of() : tags;
    }

    public void setTags(List<String> tags) {
      this.tags = tags;
    }
  }

  /** Equal by its id alone, as entities are. */
  public static class Entity {
    public long id;
    public String owner;

    protected void setOwner(String owner) {
      this.owner = owner;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Entity that && id == that.id;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(id);
    }
  }

  /** Values whose copies differ from them, and lack nothing that the application wants. */
  static class Harmless {
    double negativeZero = -0.0;
    float[] negativeZeros = {-0f};
    Optional<String> nullOptional = null;
    Date timestamp = new java.sql.Timestamp(1234567);
    JsonValue jsonNull = JsonValue.NULL;
    Collection<String> setAsList = Set.of("a", "b", "c");
    Set<String> equalHashes = new TreeSet<>(Comparator.reverseOrder());
    Map<String, String> nullValue = Collections.singletonMap("a", null);
    Set<Bean> withoutEquals = new HashSet<>();
    List<Bean> subclassWithoutFields = List.of(new Bean() {});
    Rounded rounded = new Rounded();
    Lenient lenient = new Lenient();

    Harmless() {
      rounded.session = "s";
      equalHashes.addAll(List.of("Aa", "BB"));
      for (int i = 0; i < 1000; i++) {
        Bean bean = new Bean();
        bean.open = "bean " + i;
        withoutEquals.add(bean);
      }
    }
  }

  static Stream<String> harmless() {
    return Arrays.stream(Harmless.class.getDeclaredFields()).map(Field::getName);
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void differenceThatLosesNothingIsNoReasonToRefuse(String name) throws Exception {
    Field field = Harmless.class.getDeclaredField(name);

    assertThatNoException()
        .isThrownBy(() -> write(field.getGenericType(), field.get(new Harmless())));
  }

  static class Lossy {
    Entity entity = new Entity();
    Set<Entity> inSet = Set.of(entity);
    Map<String, Entity[]> inMap = Map.of("a", new Entity[] {entity});
    Optional<Entity> inOptional = Optional.of(entity);
    List<Bean> subclass = List.of(new Special());
    Map<String, String> nullKey = Collections.singletonMap(null, "a");

    Lossy() {
      entity.owner = "s3cret";
    }
  }

  @ParameterizedTest
  @CsvSource({
    "entity, Entity.owner",
    "inSet, Entity.owner",
    "inMap, Entity.owner",
    "inOptional, Entity.owner",
    "subclass, 'Special, and would arrive as a plain'",
    "nullKey, was not sent"
  })
  void lossIsFoundAtAnyDepth(String name, String text) throws Exception {
    Field field = Lossy.class.getDeclaredField(name);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(field.getGenericType(), field.get(new Lossy())))
        .withMessageContaining(text)
        .withMessageNotContaining("s3cret");
  }

  @Test
  void valuesThatWouldNotArriveWholeAreRefusedAtTheCall() throws Exception {
    Bean cycle = new Bean();
    cycle.next = cycle;
    Type payments = Accepted.class.getDeclaredField("payments").getGenericType();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(Bean.class, new Special()))
        .withMessageContaining("Special, and would arrive as a plain");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(Payment.class, new Cash()))
        .withMessageContaining("@JsonbTypeInfo");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(payments, List.of(new Cash())))
        .withMessageContaining("@JsonbTypeInfo");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(Bean.class, cycle))
        .withMessageContaining("cycle");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(double.class, Double.NaN))
        .withMessageContaining("not finite");
  }
}
