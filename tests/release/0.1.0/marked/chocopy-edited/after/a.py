class Crate(object):
    size: int = 0
    def grow(self: "Crate") -> int:
        global total
        total = total + len([self])
        return self.size
total: int = 0
print(Crate().grow())
