package com.example.shop;

import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The executor that sends mail. */
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
public @interface Mail {}
