package io.github.cdiasync.jdbc.internal;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;

/** The supported databases. The oldest version of each is the first with {@code skip locked}. */
enum Dialect {
  POSTGRESQL("PostgreSQL", 10, 0, "nextval('cdi_async_seq')"),
  MARIADB("MariaDB", 10, 6, "next value for cdi_async_seq"),
  H2("H2", 2, 2, "next value for cdi_async_seq");

  private final String product;
  private final int major;
  private final int minor;

  /** The expression for the next number of the sequence. */
  final String next;

  Dialect(String product, int major, int minor, String next) {
    this.product = product;
    this.major = major;
    this.minor = minor;
    this.next = next;
  }

  static Dialect of(DatabaseMetaData database) throws SQLException {
    String name = database.getDatabaseProductName();
    int major = database.getDatabaseMajorVersion();
    int minor = database.getDatabaseMinorVersion();
    for (Dialect known : values()) {
      if (known.product.equals(name)
          && (major > known.major || (major == known.major && minor >= known.minor))) {
        return known;
      }
    }
    throw new Unusable(
        "it is " + name + " " + major + "." + minor + ", which is not supported",
        "Use PostgreSQL 10, MariaDB 10.6 with its own driver, H2 2.2, or a later version");
  }

  /**
   * Orders rows by an index, whose first columns the query fixes to one value. H2 sorts the rows
   * unless those columns are named. MariaDB sorts them if they are, and one is a text whose
   * collation is not the connection's.
   */
  String orderBy(String fixed, String rest) {
    return " order by " + (this == MARIADB ? rest : fixed + ", " + rest);
  }

  /** Where the jar has the statements that create the tables. */
  String script() {
    return "META-INF/cdi-async/jdbc/" + name().toLowerCase(Locale.ROOT) + "/V1__cdi_async.sql";
  }
}
