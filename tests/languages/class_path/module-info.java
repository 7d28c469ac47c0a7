module kit {
  exports kit;
}
