package org.merp.inspect.answer;

/** Which flow it is, and what it was last seen to do. */
public class FlowRef {
    public String id;
    public String name;
    public String state;
}
