"""The headings, statuses and units that are known, in English, Russian and Ukrainian.

Case, punctuation and look-alike letters make no difference, so each phrase is listed once.
"""

HEADINGS = {
    "time": """
        time, times, t, life, lives, lifetime, life time, age, duration, operating time,
        running time, run time, runtime, service time, time in service, service life, failure time,
        time to failure, time of failure, time between failures, ttf, tbf, repair time,
        time to repair, ttr, restoration time, downtime, meter, meter reading, hour meter,
        odometer, mileage, distance, hours, hrs, engine hours, operating hours, running hours,
        hours to failure, cycles, cycles to failure, km, kilometres, kilometers, miles, minutes,
        days, время, наработка, наработки, наработка до отказа, наработка на отказ,
        наработка между отказами, наработка с начала эксплуатации, время работы, время до отказа,
        время отказа, время ремонта, время восстановления, продолжительность, длительность,
        продолжительность ремонта, ресурс, срок службы, пробег, моточасы, мото-часы, мото-ч, часы,
        циклы, км, показание счётчика, показания счётчика, счётчик, час, наробіток, напрацювання,
        наробіток до відмови, наробіток на відмову, напрацювання до відмови,
        напрацювання на відмову, наробіток між відмовами, час роботи, час до відмови, час відмови,
        час ремонту, час відновлення, тривалість, тривалість ремонту, термін служби, пробіг,
        мотогодини, мото-години, мото-год, години, цикли, показ лічильника, покази лічильника,
        лічильник""",
    "status": "status, state, f/s, f or s, статус, состояние, стан",
    "result": "result, outcome, condition, результат, исход, признак, ознака",
    "event": """
        event, event type, событие, тип события, вид события, подія, тип події, вид події""",
    "failed": """
        failed, failure, fail, is failed, has failed, is failure, отказ, отказал, отказало,
        отказали, признак отказа, відмова, відмовив, відмовило, відмовили, ознака відмови""",
    "censored": """
        censored, is censored, right censored, suspended, suspension, suspensions, survived,
        withdrawn, number censored, number suspended, number of suspensions, цензурировано,
        цензурирован, цензурирование, цензурированные, цензурированных, цензурирований,
        число цензурирований, приостановка, приостановки, приостановок, приостановлено,
        приостановленные, число приостановок, количество приостановок, снято, цензуровано,
        цензурування, цензуровані, цензурованих, припинення, припинено, припинень, призупинено,
        призупинення, кількість припинень, кількість цензурованих, знято""",
    "count": """
        count, counts, quantity, qty, frequency, freq, number of units, количество, кол-во, число,
        частота, штук, шт, число изделий, количество изделий, кількість, к-сть, кількість виробів
        """,
    "group": """
        group, complexity, complexity group, repair group, группа, группа сложности, сложность,
        група, група складності, складність""",
    "start": """
        start, from, begin, lower, left, interval start, start time, lower bound, начало, от,
        начало интервала, нижняя граница, початок, від, початок інтервалу, нижня межа""",
    "end": """
        end, to, upper, right, interval end, end time, upper bound, конец, окончание, до,
        конец интервала, верхняя граница, кінець, закінчення, кінець інтервалу, верхня межа""",
    "failures": """
        failures, number of failures, no of failures, number failed, failure count, defects,
        defectives, defective, отказы, отказов, число отказов, количество отказов, кол-во отказов,
        дефектных, відмови, відмов, число відмов, кількість відмов, дефектних""",
    "tested": """
        tested, number tested, units tested, trials, sample size, inspected, испытано, проверено,
        испытаний, число испытаний, количество испытаний, объём выборки, випробувано, перевірено,
        випробувань, кількість випробувань, обсяг вибірки""",
    "machine": """
        machine, machine id, machine no, machine number, machine name, unit, unit id, vehicle,
        machine #, unit no, unit #, машина №, tractor, system,
        equipment, asset, машина, номер машины, № машины, трактор, изделие,
        объект, агрегат, номер машини, № машини, виріб, об'єкт""",
    "other": """
        №, #, no, nr, id, index, row, serial, serial no, serial number, date, note, notes,
        comment, comments, remark, remarks, description, model, batch, lot, year, shift, cost,
        total, total time, sum, failure no, failure number, № п/п, п/п, номер, заводской номер,
        № отказа, номер отказа, дата, примечание, примечания, комментарий, описание, модель,
        марка, партия, год, смена, итого, всего, сумма, суммарная наработка, № з/п, з/п,
        заводський номер, № відмови, номер відмови, примітка, примітки, коментар, опис, партія,
        рік, зміна, разом, усього, сума, сумарний наробіток""",
}
"""By kind. `other` is what is known to be of no use to any layout."""

STATUSES = {
    "failed": """
        failed, failure, fail, f, broken, broke, fault, dead, отказ, отказал, отказала, отказало,
        отказавший, поломка, неисправен, відмова, відмовив, відмовила, відмовило, несправний""",
    "censored": """
        censored, right censored, suspended, suspension, susp, s, c, running, still running,
        working, operating, in service, survived, alive, ok, not failed, no failure, unfailed,
        withdrawn, *, цензурировано, цензурирован, цензурирована, цензурирование, приостановка,
        приостановлено, приостановлен, приостановлена, работает, исправен, исправна, исправно,
        работоспособен, в работе, без отказа, нет отказа, не отказал, п, ц, цензуровано,
        цензурований, цензурування, припинення, припинено, призупинено, призупинення, працює,
        справний, справна, працездатний, у роботі, без відмови, не відмовив""",
    "excluded": """
        excluded, exclude, excluded failure, not counted, non-relevant, исключён, исключено,
        исключённый, исключённый отказ, незачётный, незачётный отказ, не учитывается, неучитываемый,
        вилучено, вилучена, виключено, виключена, незалікова, незалікова відмова, не враховується
        """,
    "start": """
        start, begin, started, начало, старт, начало наблюдения, начало испытаний, початок,
        початок спостереження, початок випробувань""",
    "end": """
        end, ended, stop, finish, end of test, end of observation, конец, окончание, завершение,
        конец наблюдения, окончание наблюдения, конец испытаний, окончание испытаний, кінець,
        закінчення, завершення, кінець спостереження, закінчення спостереження, кінець випробувань
        """,
    "yes": "1, yes, y, true, да, истина, так, істина",
    "no": "0, no, n, false, нет, ложь, ні, хибність",
}
"""By meaning. What `yes` and `no` mean depends on the heading."""

HOURS = "h, hr, hrs, hour, hours, ч, час, часы, часов, часах, моточасы, моточасов, моточас, моточ"
HOURS += ", мч, год, години, годин, годинах, мотогодини, мотогодин, мотогод"
UNITS = f"""{HOURS}, engine, operating, мото, маш, м, mm, ss, hh, чч, мм, min, mins, minutes, s,
    sec, seconds, d, days, weeks, months, years, km, miles, mi, cycles, rev, revolutions, thousand,
    million, pcs, units, in, мин, минут, с, сек, сут, суток, дни, дней, мес, лет, км, циклы,
    циклов, тыс, млн, шт, ед, в, хв, хвилин, діб, дні, днів, міс, років, цикли, циклів, тис, од, у
    """
"""The words that units are made of."""

TOTALS = """
    total, totals, subtotal, grand total, total hours, total time, sum, mean, average, σ, ∑, итого,
    итог, всего, сумма, среднее, разом, усього, всього, підсумок, сума, середнє"""
TOTALS_BEGIN = "итого, всего, разом, усього, всього, total for, total of, subtotal, sum of"
"""Labels of a totals row that more words may follow."""
