package io.github.cdiasync.it.sessions.wrong;

import jakarta.ejb.LocalBean;
import jakarta.ejb.Stateless;

@Stateless
@LocalBean
public class Greeter implements Greeting {}
