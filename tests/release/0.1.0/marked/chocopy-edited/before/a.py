class Crate[[@d1]](object):
    size[[@d2]]: int = 0
    def grow[[@d3]](self[[@d4]]: "Box[[->d1]]") -> int:
        global count[[->d5]]
        count[[->d5]] = count[[->d5]] + len[[->lib:len]]([self[[->d4]]])
        return self[[->d4]].size[[->d2]]
total[[@d5]]: int = 0
print[[->lib:print]](Box[[->d1]]().grow[[->d3]]())
