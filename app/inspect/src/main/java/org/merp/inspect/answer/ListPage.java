package org.merp.inspect.answer;

/** The part of a long list that an answer holds. */
public class ListPage {
    public int total;
    public int offset;
}
