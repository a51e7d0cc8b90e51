package org.merp.linux;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;

/** The name in C of a library's method, where that is not its name in Java. */
@Retention(RetentionPolicy.RUNTIME)
public @interface CName {
    /** Has JNA obey this annotation. */
    Map<String, FunctionMapper> OPTIONS = Map.of(
            Library.OPTION_FUNCTION_MAPPER,
            (library, method) -> method.isAnnotationPresent(CName.class)
                    ? method.getAnnotation(CName.class).value()
                    : method.getName());

    String value();
}
