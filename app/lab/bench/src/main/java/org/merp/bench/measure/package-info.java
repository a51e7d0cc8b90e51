/**
 * Times programs and JMH benchmarks, and weighs their memory.
 *
 * <p>May use: text.
 */
package org.merp.bench.measure;
