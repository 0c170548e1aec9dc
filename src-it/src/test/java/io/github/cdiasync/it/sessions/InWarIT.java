package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.SkipOn;

@InContainer(archive = Layout.InWar.class)
@SkipOn(value = WELD_SE, because = "it has no EJB container")
class InWarIT extends SessionBeanCases {}
