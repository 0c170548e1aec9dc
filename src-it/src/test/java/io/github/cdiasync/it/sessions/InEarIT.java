package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_7;
import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.SkipOn;

@InContainer(archive = Layout.InEar.class)
@SkipOn(
    value = {WELD_SE, PAYARA_MICRO_6, PAYARA_MICRO_7},
    because = "it does not deploy EARs")
class InEarIT extends SessionBeanCases {}
