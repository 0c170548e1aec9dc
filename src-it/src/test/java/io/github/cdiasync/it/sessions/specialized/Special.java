package io.github.cdiasync.it.sessions.specialized;

import jakarta.ejb.Stateless;
import jakarta.enterprise.inject.Specializes;

@Stateless
@Specializes
public class Special extends Original {}
