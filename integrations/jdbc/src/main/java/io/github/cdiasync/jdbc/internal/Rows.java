package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.durable.internal.delivery.StoredKey;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.methods.DurableMethods;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The selected rows of one table, as a condition for each method. Every index begins with the
 * method, so each condition reads only the rows that it returns, however large the table is.
 */
record Rows(Database database, List<Condition> byMethod) {
  /** SQL for the rows of the method with this stored name, and the values to bind. */
  record Condition(String name, String sql, List<Object> values) {
    Condition and(String more, Object... added) {
      return new Condition(
          name,
          sql + " and " + more,
          Stream.concat(values.stream(), Arrays.stream(added)).toList());
    }
  }

  /** The columns in which the tables of calls and of dead letters differ. */
  record Table(String name, String method, String id, String time) {
    static final Table CALLS =
        new Table("cdi_async_calls", "task_name", "task_instance", "made_at");
    static final Table DEAD = new Table("cdi_async_dead_letters", "name", "id", "failed_at");

    /** The stored names in use. It jumps from name to name in the index. */
    List<String> names(Database database) {
      String next =
          "select "
              + method
              + " from "
              + name
              + " where "
              + method
              + " > ? order by "
              + method
              + " fetch first 1 rows only";
      return database.stepwise(
          sql -> {
            List<String> all = new ArrayList<>();
            for (List<String> found = List.of(""); !found.isEmpty(); all.addAll(found)) {
              found = sql.query(next, row -> row.getString(1), found.get(0));
            }
            return all;
          });
    }
  }

  /** The order of an index, split as {@link Dialect#orderBy} needs it. */
  record Index(String fixed, String rest) {}

  static Rows of(Database database, Table table, Selection selection, DurableMethods methods) {
    List<Selection.Target> targets = selection.targets();
    List<Condition> all = new ArrayList<>();
    if (targets == null) {
      table.names(database).forEach(name -> all.add(named(table, name)));
    } else {
      for (Selection.Target target : targets) {
        Condition named = named(table, methods.nameOf(target.method()));
        DurableMethod method = methods.named(named.name);
        if (!selection.byKey()) {
          all.add(named);
        } else if (method != null) {
          all.add(named.and("call_key = ?", StoredKey.of(method, target.key()).id()));
        }
      }
    }
    Rows rows = new Rows(database, all);
    String id = selection.query().id();
    Instant until = selection.query().until();
    rows = id == null ? rows : rows.and(table.id + " = ?", Sql.fit(id, Envelope.LONGEST_NAME + 1));
    return until == null ? rows : rows.and(table.time + " <= ?", until.toEpochMilli());
  }

  private static Condition named(Table table, String name) {
    return new Condition(
        name, " from " + table.name + " where " + table.method + " = ?", List.of(name));
  }

  Rows and(String condition, Object... values) {
    return new Rows(database, byMethod.stream().map(each -> each.and(condition, values)).toList());
  }

  /**
   * The first rows of all methods together.
   *
   * @param index an order that an index has for the rows of one method
   * @param order the same order, in terms of the columns that are selected
   */
  <T> List<T> first(int count, String columns, Index index, String order, Sql.Row<T> reader) {
    if (byMethod.isEmpty()) {
      return List.of();
    }
    String limit = " fetch first " + count + " rows only";
    String all =
        byMethod.stream()
            .map(each -> "(select " + columns + each.sql + orderBy(index) + limit + ")")
            .collect(Collectors.joining(" union all "));
    Object[] values = byMethod.stream().flatMap(each -> each.values.stream()).toArray();
    return database.stepwise(
        sql ->
            sql.query("select * from (" + all + ") t order by " + order + limit, reader, values));
  }

  /** It stops at the given number. */
  long count(long enough) {
    long count = 0;
    for (Condition each : byMethod) {
      String limit =
          enough == Long.MAX_VALUE ? "" : " fetch first " + (enough - count) + " rows only";
      count +=
          count < enough
              ? numbers(
                  "select count(*), 0 from (select 1 as one" + each.sql + limit + ") t", each)[0]
              : 0;
    }
    return count;
  }

  /** Counts each method's rows up to a limit. Takes an expression for when a row began to wait. */
  void addTo(Function<String, MethodLoad> loads, CallInfo.State state, Index index, String since) {
    for (Condition each : byMethod) {
      long[] found =
          numbers(
              "select count(*), min(since) from (select "
                  + since
                  + " as since"
                  + each.sql
                  + orderBy(index)
                  + " fetch first "
                  + MethodLoad.MOST_COUNTED
                  + " rows only) t",
              each);
      if (found[0] > 0) {
        MethodLoad load = loads.apply(each.name);
        load.add(state, found[0], found[0] == MethodLoad.MOST_COUNTED);
        if (state == CallInfo.State.WAITING) {
          load.waited(Duration.ofMillis(System.currentTimeMillis() - found[1]));
        }
      }
    }
  }

  private String orderBy(Index index) {
    return database.dialect.orderBy(index.fixed, index.rest);
  }

  private long[] numbers(String query, Condition condition) {
    return database
        .stepwise(
            sql ->
                sql.query(
                    query,
                    row -> new long[] {row.getLong(1), row.getLong(2)},
                    condition.values.toArray()))
        .get(0);
  }
}
