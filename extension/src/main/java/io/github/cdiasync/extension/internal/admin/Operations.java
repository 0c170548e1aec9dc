package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.runtime.Engine;

/** The {@link AsyncAdmin} bean, with what the console and the health checks need beside it. */
public interface Operations extends AsyncAdmin {
  /**
   * Like {@link #count(CallQuery)}, but it reads no more of a store than it needs to reach a
   * number.
   */
  long countUpTo(long enough, CallQuery query);

  Overview overview();

  Settings settings();

  Engine engine();
}
