package com.example.orders;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Serves the resources under {@code /api}. */
@ApplicationPath("api")
public class Api extends Application {}
