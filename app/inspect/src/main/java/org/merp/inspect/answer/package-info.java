/**
 * The answers. Each field is a key of the REST API, in snake_case, so none may be renamed or removed.
 *
 * <p>May use: nothing.
 */
package org.merp.inspect.answer;
