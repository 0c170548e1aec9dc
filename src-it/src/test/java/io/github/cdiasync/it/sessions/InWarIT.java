package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;

@InContainer(archive = Layout.InWar.class)
@Needs(EJB)
class InWarIT extends SessionBeanCases {}
