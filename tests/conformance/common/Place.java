/** Where a name starts: the index of its file in the program, and its offset there. */
record Place(int file, int offset) implements Comparable<Place> {
  @Override
  public int compareTo(Place other) {
    return file != other.file ? file - other.file : offset - other.offset;
  }
}
