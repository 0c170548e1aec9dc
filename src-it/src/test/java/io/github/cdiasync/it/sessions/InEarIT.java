package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Feature.EARS;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;

@InContainer(archive = Layout.InEar.class)
@Needs(EARS)
class InEarIT extends SessionBeanCases {}
